#include "codes/decoders/message_passing/then_osd.hpp"

#include <cmath>
#include <utility>

#include "codes/core/count_lanes.hpp"
#include "codes/core/wrapping_decoder.hpp"
#include "codes/decoders/soft/osd.hpp"
#include "codes/decoders/soft/values.hpp"

namespace fecsim {
namespace {

class ThenOsd : public WrappingDecoder {
 public:
  ThenOsd(const Code& code, std::unique_ptr<Decoder> first, SparseMatrix checks, const MessageRule& rule,
          Arguments& arguments)
      : WrappingDecoder(code, std::move(first)),
        statistics_(code, arguments, "osd"),
        checks_(std::move(checks)),
        rule_(rule) {
    traits_.can_fail = false;
    traits_.is_fixed_point = false;
    traits_.working_bytes += bytes_of_values(code.shape(), true);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    const size_t n = words.bits.size();
    const Batch estimate{.bits = scratch.rows(n)};
    Output first = output;
    first.words = estimate.bits;
    const SoftValues llrs = llrs_of(words, traits_.value_of_a_sign, scratch);
    inner().decode_messages(code, {.bits = words.bits, .soft = llrs}, first);
    const Row open = std::exchange(output.failed[0], Row{}) & output.wanted;
    count_lanes(output, "candidates", ~open, 0);

    // The totals of a word that fails swing about, and their sum is the better guide. Few words need it, so those are
    // decoded again.
    GraphBeliefs again{.bits = scratch.rows(n), .sums = scratch.array<float>(kLanes * n)};
    open.for_each_lane([&](size_t lane) {
      for (size_t i = 0; i < n; ++i) again.sums[lane * n + i] = finite(llrs[i][lane]) * rule_.steps_per_llr;
    });
    pass_messages(checks_, rule_, llrs, open, again);

    open.for_each_lane([&](size_t lane) {
      check_for_stop();
      Received received;
      for (const PerLane<float>& bit : llrs) {
        received.soft.push_back(finite(bit[lane]));
        received.symbols.push_back(bit[lane] < 0 ? 1 : 0);
      }
      const OrderedStatistics::Nearest nearest = statistics_.search(received, again.sums.subspan(lane * n, n));
      estimate.set_word(lane, nearest.word);
      output.count("candidates", lane, nearest.candidates);
    });
    deliver_words(code, estimate, output);
  }

 private:
  // Certain bits must still add up and cancel.
  static float finite(float llr) {
    constexpr float kBeyondDoubt = 1e6;
    return std::isnan(llr) ? 0 : std::clamp(llr, -kBeyondDoubt, kBeyondDoubt);
  }

  OrderedStatistics statistics_;
  SparseMatrix checks_;
  MessageRule rule_;
};

}  // namespace

std::unique_ptr<Decoder> followed_by_osd(const Code& code, std::unique_ptr<Decoder> first, const SparseMatrix& checks,
                                         const MessageRule& rule, Arguments& arguments) {
  return std::make_unique<ThenOsd>(code, std::move(first), checks, rule, arguments);
}

}  // namespace fecsim
