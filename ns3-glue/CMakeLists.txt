# Builds the module in either of two ways: on its own against an installed ns-3, or as
# contrib/manet of an ns-3 source tree, where build_lib is defined.
if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(manet LANGUAGES CXX)
endif()

include(cmake/Cargo.cmake)

set(manet_headers
    helper/manet-attack-helper.h
    helper/manet-helper.h
    model/manet-attacker.h
    model/manet-events.h
    model/manet-link-parts.h
    model/manet-loss-models.h
    model/manet-routing-protocol.h
)
file(GLOB_RECURSE manet_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     helper/*.cc model/*.cc
)

if(NOT COMMAND build_lib)
  include(cmake/Standalone.cmake)
  return()
endif()

include(cmake/Ns3Release.cmake)
manet_check_release("${NS3_VER}" "${PROJECT_SOURCE_DIR}" manet_ns3_minor)

# ns-3 finds a module's dependencies by searching the text of this file.
build_lib(
  LIBNAME manet
  SOURCE_FILES ${manet_sources}
  HEADER_FILES ${manet_headers}
  LIBRARIES_TO_LINK ${libenergy} ${libinternet} ${libmobility} ${libpropagation} ${libwifi}
  TEST_SOURCES test/manet-test-suite.cc
  IGNORE_PCH
)

# The target's name changed in 3.43, and until then the sources compiled in a target of their own.
foreach(target libmanet manet)
  if(TARGET ${target})
    manet_link_core(${target})
    if(TARGET ${target}-obj)
      set(target ${target}-obj)
    endif()
    manet_compile_shim(${target} ${manet_ns3_minor})
    break()
  endif()
endforeach()
