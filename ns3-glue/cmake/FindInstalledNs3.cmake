# Finds the system's ns-3, or the one under NS3_PREFIX, by the rules of locate/src/lib.rs.
# ns-3's own CMake package is no help: the wheel's names paths of the machine that built it.
#
# Sets ns3_minor, ns3_standard, ns3_include_dir, ns3_library_dir and ns3_core, a library name such
# as ns3.44-core.
include("${CMAKE_CURRENT_LIST_DIR}/Ns3Release.cmake")

set(NS3_PREFIX "$ENV{NS3_PREFIX}" CACHE PATH "The folder that holds ns-3's include/ns3 and lib")
if(NS3_PREFIX)
  get_filename_component(ns3_prefix "${NS3_PREFIX}" ABSOLUTE BASE_DIR "$ENV{PWD}")
elseif(EXISTS /usr/include/ns3/simulator.h OR NOT EXISTS /usr/local/include/ns3/simulator.h)
  set(ns3_prefix /usr)
else()
  set(ns3_prefix /usr/local)
endif()
set(ns3_include_dir "${ns3_prefix}/include")

foreach(folder "lib/${CMAKE_LIBRARY_ARCHITECTURE}" lib64 lib)
  get_filename_component(ns3_library_dir "${ns3_prefix}/${folder}" ABSOLUTE)
  file(GLOB ns3_core RELATIVE "${ns3_library_dir}" "${ns3_library_dir}/libns3*-core*.so")
  list(FILTER ns3_core EXCLUDE REGEX "-test")
  if(ns3_core)
    break()
  endif()
endforeach()
if(NOT ns3_core OR NOT EXISTS "${ns3_include_dir}/ns3/simulator.h")
  manet_stop("no ns-3 in ${ns3_prefix}: install Debian's libns3-dev, "
             "or set NS3_PREFIX to the folder that holds include/ns3 and lib")
endif()
list(GET ns3_core 0 ns3_core)
string(REGEX REPLACE "^lib(.*)\\.so$" "\\1" ns3_core "${ns3_core}")

# Debian leaves the release out of the libraries' names, but ships a header that has it.
string(REGEX REPLACE "^ns(.*)-core.*" "\\1" ns3_release "${ns3_core}")
set(ns3_version_header "${ns3_include_dir}/ns3/version-defines.h")
if(ns3_release STREQUAL "3" AND EXISTS "${ns3_version_header}")
  file(STRINGS "${ns3_version_header}" ns3_release REGEX "define NS3_VERSION_MINOR")
  string(REGEX REPLACE ".*MINOR +" "3." ns3_release "${ns3_release}")
endif()
manet_check_release("${ns3_release}" "${ns3_prefix}" ns3_minor)

# The headers of each release compile under one standard only.
if(ns3_minor LESS 41)
  set(ns3_standard 17)
elseif(ns3_minor LESS 46)
  set(ns3_standard 20)
else()
  set(ns3_standard 23)
endif()
message(STATUS "Found ns-3.${ns3_minor} in ${ns3_prefix}")
