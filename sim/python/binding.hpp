// The module fecsim._core. Its only user is the Python package, which checks what it is given.
#pragma once

#include <pybind11/stl.h>

#include "codes/core/decoder.hpp"
#include "codes/core/stop.hpp"
#include "sim/python/arrays.hpp"

namespace fecsim::python {

// A code that Python holds. One that is only lent to a user's decoder is taken back when that ends.
struct CodeHandle {
  std::shared_ptr<const Code> code;

  std::shared_ptr<const Code> get() const {
    if (!code)
      throw std::runtime_error("this code was lent to a decoder whose run has ended; make a fecsim.Code of your own");
    return code;
  }
};

// Throws what a signal's handler raises, such as KeyboardInterrupt.
inline void look_for_signals() {
  const py::gil_scoped_acquire held;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

void bind_parts(py::module_& module);
void bind_own_parts(py::module_& module);
void bind_running(py::module_& module);

}  // namespace fecsim::python
