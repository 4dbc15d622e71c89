# Tests that run inside ns-3, against the installed module:
#   cmake -S tests -B build/tests -DCMAKE_PREFIX_PATH=PREFIX
#   cmake --build build/tests && ctest --test-dir build/tests
# One case, for one protocol, with other random numbers:
#   NS_GLOBAL_VALUE=RngRun=7 build/tests/manet-tests --test-case='*one-way*' --subcase=aomdv
cmake_minimum_required(VERSION 3.18)
project(manet-tests LANGUAGES CXX)

find_package(manet REQUIRED)
find_package(doctest REQUIRED)
find_program(TSHARK tshark REQUIRED)
option(MANET_TESTS_UNITY "Compile each folder as one translation unit" ON)
# A newer ns-3 raises it. Stated, so that clang-tidy is told it even where it is GCC's default.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Werror)
enable_testing()

# support/ and module/ include ns-3's headers, which are slow to compile; protocols/ does not.
add_executable(manet-tests main.cc)
foreach(folder support module protocols)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  target_sources(manet-tests PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
endforeach()
set_target_properties(
  manet-tests PROPERTIES UNITY_BUILD ${MANET_TESTS_UNITY} UNITY_BUILD_MODE GROUP
)
target_include_directories(manet-tests PRIVATE .)
target_compile_definitions(
  manet-tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS TSHARK="${TSHARK}"
                      FINGERPRINTS="${CMAKE_CURRENT_SOURCE_DIR}/fingerprints/ns-${manet_NS3_RELEASE}"
)
target_link_libraries(manet-tests PRIVATE manet::manet doctest::doctest)
# Later releases have no module wave, and run 802.11p with the ordinary ad hoc MAC.
get_target_property(ns3_libraries manet::manet INTERFACE_LINK_LIBRARIES)
if(ns3_libraries MATCHES "-wave")
  target_compile_definitions(manet-tests PRIVATE HAS_OCB_MAC)
endif()

include("${doctest_DIR}/doctest.cmake")
doctest_discover_tests(manet-tests)

add_subdirectory(../examples examples)
foreach(protocol aodv ns3-aodv)
  add_test(NAME example-${protocol}
           COMMAND manet-classic --protocol=${protocol} --duration=21 --nodes=30 --flows=3
  )
  set_tests_properties(
    example-${protocol} PROPERTIES PASS_REGULAR_EXPRESSION
    "^${protocol}: delivered [1-9][0-9]+ of .* ms, [1-9][0-9]+ control transmissions"
  )
endforeach()

add_test(NAME example-gateway COMMAND manet-gateway)
set_tests_properties(
  example-gateway PROPERTIES PASS_REGULAR_EXPRESSION
  "^aodv: the host received 20 of 20, node 0 received 20 of 20"
)

add_test(NAME example-prints-attributes
         COMMAND manet-classic --PrintAttributes=ns3::manet::RoutingProtocol
)
set_tests_properties(
  example-prints-attributes PROPERTIES PASS_REGULAR_EXPRESSION
  "--ns3::manet::RoutingProtocol::MaxPaths=\\[3\\]"
)

add_test(NAME example-logs-searches COMMAND manet-classic --duration=21 --nodes=10 --flows=1)
set_tests_properties(
  example-logs-searches
  PROPERTIES ENVIRONMENT NS_LOG=ManetRoutingProtocol=debug
             PASS_REGULAR_EXPRESSION "[0-9]s \\[node 0\\] search for 10.0.0.10: Started"
)
