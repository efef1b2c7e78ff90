// Decoding a chain of positions through a window that slides along it.
#pragma once

#include "codes/core/coupled.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

// Where the positions come from, and where they go once they are decided. Each is asked for and delivered in order.
class PositionStream {
 public:
  virtual ~PositionStream() = default;

  // It lasts until the next is asked for.
  virtual Batch receive(size_t position) = 0;
  virtual void deliver(size_t position, ConstRows bits) = 0;
};

// What one kind of decoder keeps of the positions in its window, for one batch.
class Window {
 public:
  virtual ~Window() = default;

  virtual void enter(size_t position, const Batch& received) = 0;
  // Works on the positions from `oldest` to `end` - 1, and returns its decision on the oldest, which then leaves. The
  // rows last until the next call.
  virtual ConstRows decide(size_t oldest, size_t end) = 0;
  // After the last decision.
  virtual void finish() {}
};

// Its `working_bytes` are those of the window, whatever the length of the chain.
class SlidingWindowDecoder : public BatchDecoder {
 public:
  SlidingWindowDecoder(const Code& code, size_t width, Traits traits)
      : BatchDecoder(code, std::move(traits)), layout_(as_coupled(code)->layout()), width_(width) {}

  size_t width() const { return width_; }

  // Of the output it uses only `failed`, `wanted` and `counters`.
  void decode_stream(PositionStream& stream, const Output& output) const;
  void decode_messages(const Code& code, const Batch& words, const Output& output) const final;

 protected:
  // The window fills in `output.failed`, which starts clear. It may take memory from `scratch` only while it is made.
  virtual std::unique_ptr<Window> open(const Output& output, Scratch& scratch) const = 0;

  const Coupled::Layout& layout_;
  size_t width_;
};

}  // namespace fecsim
