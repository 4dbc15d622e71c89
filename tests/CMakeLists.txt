# The tests that run inside ns-3. tests/run builds them against each installed copy of the module.
cmake_minimum_required(VERSION 3.18)
project(manet-tests LANGUAGES CXX)

find_package(manet REQUIRED)
enable_testing()
add_compile_options(-Wall -Wextra -Werror)
add_compile_definitions(MANET_NS3_MINOR=${MANET_NS3_MINOR})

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
