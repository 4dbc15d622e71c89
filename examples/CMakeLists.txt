# Inside an ns-3 source tree, the examples are built as ns-3's own are.
if(COMMAND build_lib_example)
  build_lib_example(
    NAME manet-classic SOURCE_FILES manet-classic.cc LIBRARIES_TO_LINK ${libmanet} ${libaodv}
  )
  build_lib_example(
    NAME manet-gateway SOURCE_FILES manet-gateway.cc
    LIBRARIES_TO_LINK ${libmanet} ${libpoint-to-point}
  )
  return()
endif()

# Elsewhere, this is all that a script of your own needs.
cmake_minimum_required(VERSION 3.18)
project(manet-examples LANGUAGES CXX)

find_package(manet REQUIRED)
foreach(script manet-classic manet-gateway)
  add_executable(${script} ${script}.cc)
  target_link_libraries(${script} PRIVATE manet::manet)
endforeach()
