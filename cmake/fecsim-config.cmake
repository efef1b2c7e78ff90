# What find_package(fecsim) reads. It gives the target fecsim::fecsim.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
include(${CMAKE_CURRENT_LIST_DIR}/fecsim-targets.cmake)
