# MPI is optional, but FindMPI ends the whole configuration if mpicc names folders that are missing, as it does where
# only the runtime is installed. So it is first tried in a project of its own, with the same settings.
function(fecsim_try_mpi usable)
  set(folder ${PROJECT_BINARY_DIR}/mpi-trial)
  get_cmake_property(names VARIABLES)
  list(FILTER names INCLUDE REGEX "^(MPI(EXEC)?_|CMAKE_(C_COMPILER|C_FLAGS|MAKE_PROGRAM|PREFIX_PATH|TOOLCHAIN_FILE)$)")
  set(project "cmake_minimum_required(VERSION 3.22)\n")
  foreach(name IN LISTS names)
    string(APPEND project "set(${name} [==[${${name}}]==] CACHE STRING \"\" FORCE)\n")
  endforeach()
  file(REMOVE_RECURSE ${folder})
  file(WRITE ${folder}/CMakeLists.txt "${project}project(trial C)\nfind_package(MPI REQUIRED COMPONENTS C)\n")
  execute_process(COMMAND ${CMAKE_COMMAND} -S ${folder} -B ${folder}/build -G ${CMAKE_GENERATOR}
                  RESULT_VARIABLE status OUTPUT_FILE ${folder}/log ERROR_FILE ${folder}/log)
  string(COMPARE EQUAL "${status}" 0 works)
  set(${usable} ${works} PARENT_SCOPE)
endfunction()

fecsim_try_mpi(mpi_is_usable)
if(mpi_is_usable OR CMAKE_REQUIRE_FIND_PACKAGE_MPI)
  find_package(MPI COMPONENTS C)
else()
  message(STATUS "MPI is left out, since it or its headers are missing (see ${PROJECT_BINARY_DIR}/mpi-trial/log). "
                 "Runs still use threads and shards; for ranks, install libopenmpi-dev or the like and run CMake again.")
endif()
