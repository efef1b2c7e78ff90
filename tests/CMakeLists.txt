file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/own_parts/*.cpp)
add_executable(own_parts ${sources})
fecsim_compile_options(own_parts)
target_link_libraries(own_parts PRIVATE fecsim::fecsim)

# Further arguments are pytest's.
function(fecsim_pytest name)
  add_test(NAME ${name} COMMAND bash -c [[source "$1" && run_pytest "${@:2}"]] pytest
                                ${PROJECT_SOURCE_DIR}/scripts/common.sh ${ARGN})
  # Threads that spin while they wait would take the core of the test beside them.
  set_property(TEST ${name} PROPERTY ENVIRONMENT FECSIM=${PROJECT_BINARY_DIR}/fecsim FECSIM_MPIEXEC=${fecsim_mpiexec}
                                     FECSIM_BINDING=${FECSIM_BINDING} OMP_WAIT_POLICY=passive)
endfunction()

fecsim_pytest(python ${CMAKE_CURRENT_SOURCE_DIR}/python)
# In halves, so that two cores end together.
set(cli ${CMAKE_CURRENT_SOURCE_DIR}/cli)
fecsim_pytest(cli_a_to_o ${cli} --ignore-glob=${cli}/test_[p-z]*)
fecsim_pytest(cli_p_to_z ${cli} --ignore-glob=${cli}/test_[a-o]*)

# The program builds without Catch2, but the tests do not pass without it.
find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 is not installed, so the C++ tests are not built")
  add_test(NAME catch2_is_installed COMMAND ${CMAKE_COMMAND} -E false)
  return()
endif()

fecsim_require_version(Catch2 "${Catch2_VERSION}")

add_library(fecsim_test_support STATIC support/main.cpp support/contract.cpp support/plain_decoders.cpp
                                       support/soft_words.cpp)
fecsim_compile_options(fecsim_test_support)
target_link_libraries(fecsim_test_support PUBLIC fecsim::fecsim Catch2::Catch2 PkgConfig::GMP)
target_compile_definitions(fecsim_test_support PUBLIC FECSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Tests spend their time in the library, so optimising the tests themselves only slows the build.
target_compile_options(fecsim_test_support PUBLIC -O1)
set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
fecsim_share_headers(fecsim_test_support fecsim_test_support ${CMAKE_CURRENT_SOURCE_DIR}/support/catch.hpp)

# One program a folder: tests/codes/core becomes test_codes_core. Further arguments are more libraries to link.
function(fecsim_tests folder)
  string(REPLACE "/" "_" name ${folder})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${name} ${sources})
  fecsim_compile_options(test_${name})
  target_link_libraries(test_${name} PRIVATE fecsim_test_support ${ARGN})
  fecsim_share_headers(test_${name} fecsim_test_support)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

foreach(folder codes/core codes/algebra codes/bounds codes/analysis codes/graph codes/decoders codes/families codes/combine channels
               sim/estimate sim/theory sim/engine sim/results sim/library)
  fecsim_tests(${folder})
endforeach()
fecsim_tests(sim/experiment nlohmann_json::nlohmann_json)
fecsim_tests(nestings nlohmann_json::nlohmann_json)

# The longest start first.
set_tests_properties(codes_families cli_a_to_o cli_p_to_z PROPERTIES COST 100)
