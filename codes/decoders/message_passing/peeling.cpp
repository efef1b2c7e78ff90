// The peeling decoder: a check with one erased bit gives that bit.
#include "codes/core/scratch.hpp"
#include "codes/decoders/message_passing/graph_decoder.hpp"
#include "codes/graph/sparse_solver.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class PeelingDecoder : public BatchDecoder {
 public:
  PeelingDecoder(const Code& code, const SparseMatrix& checks)
      : BatchDecoder(code, {.guarantee = Guarantee::of_clean_words(), .keeps_estimates = true}), checks_(checks) {}

  // An iteration is a pass over the checks that recovers something.
  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    const Rows erased = scratch.copy_of(words.erased);
    std::array<uint32_t, kLanes> iterations{};
    for (Row moved = or_all(erased) & output.wanted; moved.any();) {
      check_for_stop();
      moved = pass(words.bits, erased) & output.wanted;
      moved.for_each_lane([&](size_t lane) { ++iterations[lane]; });
    }
    output.failed[0] = or_all(erased) | unsatisfied_lanes(checks_, words.bits);
    deliver_words(code, words, output);
    for (size_t lane = 0; lane < kLanes; ++lane) output.count("iterations", lane, iterations[lane]);
  }

 private:
  // Returns the lanes that gained a bit. An erased bit is 0, so its value is the check's sum.
  Row pass(Rows bits, Rows erased) const {
    Row moved{};
    for (size_t row = 0; row < checks_.rows(); ++row) {
      Row some{};
      Row several{};
      for (const uint32_t column : checks_[row]) {
        several |= some & erased[column];
        some |= erased[column];
      }
      const Row solved = some & ~several;
      if (!solved.any()) continue;
      const Row ones = solved & syndrome_of(checks_[row], bits);
      for (const uint32_t column : checks_[row]) {
        bits[column] |= ones & erased[column];
        erased[column] &= ~solved;
      }
      moved |= solved;
    }
    return moved;
  }

  SparseMatrix checks_;
};

std::unique_ptr<Decoder> make_peeling(const Code& code, Arguments&) {
  return on_checks_of(code, "peeling", [](const Code& linear, const SparseMatrix& checks) {
    return std::make_unique<PeelingDecoder>(linear, checks);
  });
}

}  // namespace

DecoderFamily peeling_family() {
  return {{.name = "peeling",
           .summary = "Fills in each erased bit that is alone in some check, until it is stuck. It corrects no errors.",
           .parameters = {},
           .example = R"("peeling")"},
          make_peeling};
}

}  // namespace fecsim
