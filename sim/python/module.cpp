#include "codes/core/error.hpp"
#include "codes/core/remark.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/python/binding.hpp"

PYBIND11_MODULE(_core, module) {
  pybind11::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const fecsim::InputError& error) {
      PyErr_SetString(PyExc_ValueError, fecsim::printable(error.what(), "\n").c_str());
    }
  });
  fecsim::listen_for_remarks([](const std::string& text) {
    const pybind11::gil_scoped_acquire held;
    if (PyErr_WarnEx(PyExc_RuntimeWarning, fecsim::printable(text).c_str(), 2) != 0)
      throw pybind11::error_already_set();
  });
  fecsim::python::bind_parts(module);
  fecsim::python::bind_own_parts(module);
  fecsim::python::bind_running(module);
}
