pkg_check_modules(ITPP REQUIRED IMPORTED_TARGET itpp)
find_library(FEC_LIBRARY fec REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fecsim_benchmark ${sources})
fecsim_compile_options(fecsim_benchmark)
target_link_libraries(fecsim_benchmark PRIVATE fecsim::fecsim nlohmann_json::nlohmann_json PkgConfig::ITPP ${FEC_LIBRARY})
set_target_properties(fecsim_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Memory and whole runs are measured on the real program.
add_dependencies(fecsim_benchmark fecsim)
target_compile_definitions(fecsim_benchmark PRIVATE FECSIM_PROGRAM="$<TARGET_FILE:fecsim>" FECSIM_MPIEXEC="${fecsim_mpiexec}")
