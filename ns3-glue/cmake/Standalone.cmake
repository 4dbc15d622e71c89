# Builds the module against an installed ns-3, and installs it with a CMake package and a
# pkg-config file.
include("${CMAKE_CURRENT_LIST_DIR}/FindInstalledNs3.cmake")
include(CMakePackageConfigHelpers)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

list(APPEND manet_headers manet-module.h)
foreach(header ${manet_headers})
  get_filename_component(name ${header} NAME)
  configure_file(${header} include/ns3/${name} COPYONLY)
endforeach()

add_library(manet SHARED ${manet_sources})
manet_compile_shim(manet ${ns3_minor})
manet_link_core(manet)
target_compile_options(manet PRIVATE -Wall -Wextra -fno-semantic-interposition)
target_include_directories(manet PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/include")
target_include_directories(manet SYSTEM PRIVATE "${ns3_include_dir}")
foreach(module core energy internet mobility network propagation traffic-control wifi)
  string(REPLACE "-core" "-${module}" name "${ns3_core}")
  if(NOT EXISTS "${ns3_library_dir}/lib${name}.so")
    manet_stop("the ns-3 in ${ns3_prefix} was built without its module ${module}")
  endif()
  target_link_libraries(manet PRIVATE "${ns3_library_dir}/lib${name}.so")
endforeach()
set_target_properties(
  manet PROPERTIES OUTPUT_NAME ns3-manet CXX_STANDARD ${ns3_standard} CXX_EXTENSIONS OFF
                   INSTALL_RPATH_USE_LINK_PATH ON
)

# Scripts are offered every module of this ns-3, and the linker keeps those that they use.
string(REPLACE "-core" "-*" pattern "${ns3_core}")
file(GLOB ns3_libraries RELATIVE "${ns3_library_dir}" "${ns3_library_dir}/lib${pattern}.so")
list(FILTER ns3_libraries EXCLUDE REGEX "-(test|manet|visualizer)")
list(TRANSFORM ns3_libraries REPLACE "^lib(.*)\\.so$" "-l\\1")
list(JOIN ns3_libraries " " ns3_link_flags)

foreach(file manetConfig.cmake ns3-manet.pc)
  configure_file(cmake/${file}.in ${file} @ONLY)
endforeach()
write_basic_package_version_file(
  manetConfigVersion.cmake VERSION ${manet_version} COMPATIBILITY SameMajorVersion
)

install(TARGETS manet LIBRARY DESTINATION lib)
install(FILES ${manet_headers} DESTINATION include/ns3)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/ns3-manet.pc" DESTINATION lib/pkgconfig)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/manetConfig.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/manetConfigVersion.cmake" DESTINATION lib/cmake/manet
)
