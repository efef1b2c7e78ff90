// Working memory for batches, without allocation in the loop.
#pragma once

#include <type_traits>

#include "codes/core/batch.hpp"

namespace fecsim {

// Hands out memory from a stack that belongs to the thread, and takes it all back when it goes out of scope.
// That keeps codes, decoders and channels free of state, so threads share them. Only the innermost Scratch
// that is alive may be asked for more.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  // The contents are arbitrary, unless the name says otherwise.
  Rows rows(size_t count);
  Rows zero_rows(size_t count);
  Rows copy_of(ConstRows source);
  Batch batch(size_t length, size_t width) { return {.bits = rows(length * width), .width = width}; }
  // Room for `length` symbols with the same planes as `model`.
  Batch batch_like(const Batch& model, size_t length);
  // A batch with `received` in lane 0 and zeros in the others.
  Batch batch_of(const Received& received, size_t width);

  template <class Value>
  std::span<Value> array(size_t count) {
    static_assert(std::is_trivial_v<Value> && alignof(Value) <= alignof(Row));
    return {static_cast<Value*>(take((count * sizeof(Value) + sizeof(Row) - 1) / sizeof(Row))), count};
  }

 private:
  struct Stack;
  struct Top {
    size_t chunk = 0;
    size_t used = 0;
  };
  static Stack& stack_of_this_thread();
  void* take(size_t row_count);

  Stack& stack_;
  Top top_at_start_;
};

}  // namespace fecsim
