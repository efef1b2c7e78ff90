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
  std::shared_ptr<CodeHandle> owner = {};  // of a mother, which is taken back with it

  std::shared_ptr<const Code> get() const {
    if (owner) owner->get();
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

// Calls `work(first_row, scratch)` for each batch, without the GIL.
template <class Work>
void for_each_batch(const Table& table, const Work& work) {
  const py::gil_scoped_release released;
  const Lookout lookout(look_for_signals);
  for (size_t first = 0; first < table.rows(); first += kLanes) {
    Scratch scratch;
    work(first, scratch);
    check_for_stop();
  }
}

void bind_parts(py::module_& module);
void bind_decoding(py::module_& module);
void bind_sending(py::module_& module);
void bind_own_parts(py::module_& module);
void bind_running(py::module_& module);

}  // namespace fecsim::python
