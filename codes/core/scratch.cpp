#include "codes/core/scratch.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace fecsim {
namespace {

// AddressSanitizer would see a chunk as one object. It is told which rows are in use, with a gap after each piece.
#ifdef __SANITIZE_ADDRESS__
constexpr size_t kGapRows = 1;
void mark_in_use(Rows rows) { ASAN_UNPOISON_MEMORY_REGION(rows.data(), rows.size_bytes()); }
void mark_free(Rows rows) { ASAN_POISON_MEMORY_REGION(rows.data(), rows.size_bytes()); }
#else
constexpr size_t kGapRows = 0;
void mark_in_use(Rows) {}
void mark_free(Rows) {}
#endif

constexpr size_t kRowsOfAHugePage = size_t{1} << 15;

// Soft decoders stride through megabytes, which in small pages would miss the processor's page tables at each step.
Row* new_pages(size_t rows) {
  void* const memory = std::aligned_alloc(kRowsOfAHugePage * sizeof(Row), rows * sizeof(Row));
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(memory, rows * sizeof(Row), MADV_HUGEPAGE);
#endif
  return static_cast<Row*>(memory);
}

}  // namespace

// A list of chunks, because growing one block would move rows that are in use.
struct Scratch::Stack {
  struct Chunk {
    struct Free {
      void operator()(Row* memory) const { std::free(memory); }
    };
    std::unique_ptr<Row, Free> rows;
    size_t size = 0;
  };
  std::vector<Chunk> chunks;
  Top top;
};

Scratch::Stack& Scratch::stack_of_this_thread() {
  thread_local Stack stack;
  return stack;
}

Scratch::Scratch() : stack_(stack_of_this_thread()), top_at_start_(stack_.top) {}

Scratch::~Scratch() {
  auto& [chunks, top] = stack_;
  for (size_t i = top_at_start_.chunk; kGapRows > 0 && i <= top.chunk && i < chunks.size(); ++i) {
    const Rows used(chunks[i].rows.get(), i == top.chunk ? top.used : chunks[i].size);
    mark_free(used.subspan(i == top_at_start_.chunk ? top_at_start_.used : 0));
  }
  top = top_at_start_;
}

void* Scratch::take(size_t row_count) {
  auto& [chunks, top] = stack_;
  const size_t needed = row_count + kGapRows;
  if (top.used > 0 && top.used + needed > chunks[top.chunk].size) top = {.chunk = top.chunk + 1};
  if (top.chunk == chunks.size()) chunks.emplace_back();
  Stack::Chunk& chunk = chunks[top.chunk];
  if (chunk.size < needed) {
    const size_t size = (needed + kRowsOfAHugePage - 1) / kRowsOfAHugePage * kRowsOfAHugePage;
    chunk.rows.reset(new_pages(size));
    chunk.size = size;
    mark_free({chunk.rows.get(), size});
  }
  Row* const piece = chunk.rows.get() + top.used;
  top.used += needed;
  mark_in_use({piece, row_count});
  return piece;
}

Rows Scratch::rows(size_t count) { return {static_cast<Row*>(take(count)), count}; }

Rows Scratch::zero_rows(size_t count) {
  const Rows result = rows(count);
  std::ranges::fill(result, Row{});
  return result;
}

Rows Scratch::copy_of(ConstRows source) {
  const Rows result = rows(source.size());
  std::ranges::copy(source, result.begin());
  return result;
}

Batch Scratch::batch_like(const Batch& model, size_t length) {
  Batch result = batch(length, model.width);
  if (!model.erased.empty()) result.erased = rows(length);
  if (!model.soft.empty()) result.soft = model.soft.like(array<PerLane<float>>(length * model.width));
  return result;
}

Batch Scratch::batch_of(const Received& received, size_t width) {
  const size_t length = received.symbols.size();
  const Batch result{.bits = zero_rows(length * width),
                     .width = width,
                     .erased = zero_rows(received.erasures.empty() ? 0 : length),
                     .soft = array<PerLane<float>>(received.soft.size())};
  std::ranges::fill(result.soft, PerLane<float>{});
  result.set_received(0, received);
  return result;
}

}  // namespace fecsim
