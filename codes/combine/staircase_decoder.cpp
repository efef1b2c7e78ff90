// Decoding a staircase code's lines through a sliding window.
#include "codes/combine/lines.hpp"
#include "codes/combine/staircase.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/window/sliding_window.hpp"

namespace fecsim {
namespace {

// Each block has the lines that end in its rows. The window also holds the block that left last, in which the lines of
// the oldest begin. That one is decided, so a correction that would change it is refused.
class StaircaseWindow : public Window {
 public:
  StaircaseWindow(const LineCode& line, size_t width, size_t iterations, const Output& output, Scratch& scratch)
      : line_(line), iterations_(iterations), failed_(output.failed) {
    const size_t a = line.code.shape().n / 2;
    for (size_t i = 0; i <= width; ++i) {
      steps_.push_back({.block = {.bits = scratch.rows(a * a), .erased = scratch.rows(a * a)},
                        .lines = Lines(line, a, output.wanted, scratch)});
    }
  }

  void enter(size_t position, const Batch& received) override {
    Step& before = step(position + steps_.size() - 1);
    Step& own = step(position);
    if (position == 0) begin(before.block, !received.erased.empty());
    std::ranges::copy(received.bits, own.block.bits.begin());
    std::ranges::copy(received.erased, own.block.erased.begin());
    const size_t a = line_.code.shape().n / 2;
    const Lines::Run columns{.array = before.block,
                             .length = a,
                             .line_step = 1,
                             .symbol_step = a,
                             .across = &before.lines,
                             .offset_across = a};
    // The next lines are told of changes before they start, which does no harm.
    const Lines::Run rows{
        .array = own.block, .length = a, .line_step = a, .symbol_step = 1, .across = &step(position + 1).lines};
    own.lines.start({columns, rows}, line_.solver && received.erased.empty());
  }

  ConstRows decide(size_t oldest, size_t end) override {
    step(oldest).lines.fix_first_run();
    for (size_t sweep = 0; sweep < iterations_; ++sweep) {
      for (size_t position = end; position-- > oldest;) step(position).lines.decode();
    }
    failed_[oldest] = step(oldest).lines.broken();
    return step(oldest).block.bits;
  }

 private:
  struct Step {
    Batch block;
    Lines lines;
  };

  Step& step(size_t position) { return steps_[position % steps_.size()]; }

  void begin(const Batch& before_first, bool has_erasures) {
    if (!has_erasures) {
      for (Step& each : steps_) each.block.erased = {};
    }
    std::ranges::fill(before_first.bits, Row{});
    std::ranges::fill(before_first.erased, Row{});
  }

  const LineCode& line_;
  size_t iterations_;
  Rows failed_;
  std::vector<Step> steps_;  // a ring
};

class StaircaseDecoder : public SlidingWindowDecoder {
 public:
  StaircaseDecoder(const Staircase& code, size_t width, size_t iterations)
      : SlidingWindowDecoder(code, width, {.keeps_estimates = true, .fails_gently = true}),
        line_(code.line()),
        iterations_(iterations) {
    if (line_.decoder.guarantee().d > 0) traits_.guarantee = Guarantee::of_clean_words();
    traits_.sees_only_errors = line_.decoder.traits().sees_only_errors;
    traits_.working_bytes = (width + 1) * (2 * code.shape().n * sizeof(Row) + Lines::bytes(line_, code.side())) +
                            working_bytes(line_.code.shape(), line_.decoder, false);
  }

  // Not even one line can then have too much.
  bool survives(const Damage& damage) const override {
    return line_.decoder.guarantee().covers(damage.errors, damage.erasures);
  }

 private:
  std::unique_ptr<Window> open(const Output& output, Scratch& scratch) const override {
    return std::make_unique<StaircaseWindow>(line_, width_, iterations_, output, scratch);
  }

  LineCode line_;
  size_t iterations_;
};

}  // namespace

std::unique_ptr<Decoder> staircase_decoder(const Staircase& code, Arguments& arguments) {
  constexpr size_t kDefaultSweeps = 8;
  const size_t window = arguments.count_or("window", Staircase::kDefaultWindow);
  if (window > code.window()) {
    arguments.refuse("window",
                     R"({} blocks are more than the {} that the end of this trial fills; name this decoder in the )"
                     R"("staircase" code itself, which then sends enough)",
                     window, code.window());
  }
  return std::make_unique<StaircaseDecoder>(code, window, arguments.count_or("iterations", kDefaultSweeps));
}

}  // namespace fecsim
