# The extension module fecsim._core. In a build folder it lies beside the program, where the package looks for it.
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS sim/python/*.cpp)
pybind11_add_module(fecsim_binding NO_EXTRAS ${sources})
fecsim_compile_options(fecsim_binding)
target_link_libraries(fecsim_binding PRIVATE fecsim::fecsim OpenMP::OpenMP_CXX)
set_target_properties(fecsim_binding PROPERTIES OUTPUT_NAME _core BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH $ORIGIN)
