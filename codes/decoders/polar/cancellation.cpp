// Successive cancellation (Arikan), and its list form (Tal and Vardy).
#include "codes/algebra/reed_muller.hpp"
#include "codes/core/count_lanes.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/polar/cancellation_kernel.hpp"
#include "codes/decoders/soft/rounding_decoder.hpp"
#include "codes/polar/polar_code.hpp"

namespace fecsim {
namespace {

// A binary Reed-Muller code is the polar code of the heaviest rows.
PolarTree tree_of(const Code& code, const char* decoder) {
  if (const auto* polar = dynamic_cast<const PolarCode*>(&code)) return polar->tree();
  const auto* reed_muller = dynamic_cast<const ReedMullerCode*>(&code);
  if (reed_muller == nullptr || code.shape().q != 2) {
    refuse(R"("{}" needs a polar or binary Reed-Muller code, which this {} code is not; use "{}")", decoder,
           parameters_of(code), code.default_decoder());
  }
  Positions rows = complement({}, code.shape().n);
  std::erase_if(rows, [&](size_t row) { return std::popcount(row) + reed_muller->r() < reed_muller->m(); });
  return {code.shape().n, rows};
}

// A finer step clips the LLRs of long codes too soon, and a coarser one blurs those of the lowest rates.
double usual_step(size_t bits, double rate) {
  constexpr std::array kSteps{1.5, 0.875, 0.5, 0.3125, 0.21875, 0.125, 0.09375, 0.0625, 0.03125};  // from 4 bits on
  constexpr double kLowRate = 1.0 / 16;
  return kSteps.at(bits - 4) * (rate < kLowRate ? 0.625 : 1);
}

// The fixed-point model of docs/hardware.md, if it is asked for.
CancellationRule rule_of(const Code& code, const PolarTree& tree, Arguments& arguments) {
  refuse_without_bits(arguments, "step");
  if (!arguments.has("bits")) return {};
  const size_t bits = arguments.count("bits");
  if (!arguments.has("step")) arguments.set_default("step", usual_step(bits, code.shape().rate()));
  const auto most = static_cast<int16_t>((1 << (bits - 1)) - 1);
  const size_t bytes = bits <= 8 && !tree.is_precoded() ? 1 : 2;
  return {
      Rounding(static_cast<float>(1 / arguments.real("step")), most, bytes),
      {.least_llr = static_cast<int16_t>(-most), .most_llr = most, .most_cost = static_cast<uint16_t>(2 * most + 1)}};
}

class CancellationDecoder : public RoundingDecoder {
 public:
  CancellationDecoder(const Code& code, PolarTree tree, Arguments& arguments, size_t list, bool is_adaptive)
      : RoundingDecoder(code, {.guarantee = Guarantee::of_clean_words(),
                               .input = Input::llrs,
                               .value_of_a_sign = llr_of_a_sign(code.shape().rate()),
                               .keeps_estimates = true,
                               .working_bytes = bytes_of_cancellation(code.shape().n, list)}),
        rule_(rule_of(code, tree, arguments)),
        polar_(dynamic_cast<const PolarCode*>(&code)),
        tree_(std::move(tree)),
        list_(list),
        is_adaptive_(is_adaptive) {
    traits_.can_fail = has_crc();
    if (!arguments.has("bits")) return;
    traits_.is_fixed_point = true;
    // Coarse rounding can erase bits of a word that arrived whole.
    traits_.guarantee = {};
    traits_.value_of_a_sign = std::max(traits_.value_of_a_sign, static_cast<float>(arguments.real("step")));
  }

  bool has_crc() const { return polar_ != nullptr && polar_->has_crc(); }

  Rounding rounding() const override { return rule_.rounding; }

  Wiring wiring() const override {
    Positions frozen(tree_.n());
    Positions shortened(tree_.n());
    for (size_t i = 0; i < tree_.n(); ++i) frozen[i] = tree_.is_free(i) ? 0 : 1;
    for (const size_t position : tree_.shortened) shortened[position] = 1;
    return {fmt::format("Successive cancellation of x = u F^m, with a list of {}{}.", list_,
                        is_adaptive_ ? " where one path fails the CRC" : ""),
            {{"frozen.hex", "[N] 1 where u carries neither the message nor its CRC", 1, frozen},
             {"shortened.hex", "[N] 1 where the decoder takes the largest LLR in place of its input", 1, shortened}}};
  }

  void decode_llrs(const Code& code, const Batch& words, const QueuedValues& llrs,
                   const Output& output) const override {
    const Row open = is_adaptive_ ? run(1, llrs, output.wanted, words.bits) : output.wanted;
    output.failed[0] = run(list_, llrs, open, words.bits);
    deliver_words(code, words, output);
    count_lanes(output, "path_steps", open, tree_.n() * (is_adaptive_ ? 1 + list_ : list_));
    if (!is_adaptive_) return;
    count_lanes(output, "path_steps", ~open, tree_.n());
    count_lanes(output, "list", open, list_);
    count_lanes(output, "list", ~open, 1);
  }

 private:
  // Returns the lanes that fail.
  Row run(size_t list, const QueuedValues& llrs, const Row& lanes, Rows words) const {
    const Screen screen = [&](Rows candidates) {
      return has_crc() ? polar_->passes_crc(candidates) : Row::filled(true);
    };
    if (list > 1 || tree_.is_precoded()) return cancel_with_list(tree_, rule_, list, screen, llrs, lanes, words);
    cancel_successively(tree_, rule_, llrs, lanes, words);
    return lanes & ~screen(words);
  }

  CancellationRule rule_;
  const PolarCode* polar_;
  PolarTree tree_;
  size_t list_;
  bool is_adaptive_;
};

std::unique_ptr<Decoder> make_sc(const Code& code, Arguments& arguments) {
  return std::make_unique<CancellationDecoder>(code, tree_of(code, "sc"), arguments, 1, false);
}

std::unique_ptr<Decoder> make_scl(const Code& code, Arguments& arguments) {
  constexpr size_t kMostEntries = size_t{1} << 26;
  const size_t list = arguments.count("list");
  auto decoder =
      std::make_unique<CancellationDecoder>(code, tree_of(code, "scl"), arguments, list, arguments.flag("adaptive"));
  if (const size_t n = code.shape().n; list * n > kMostEntries) {
    arguments.refuse("list", "{} paths of {} bits take {} MB of memory for each thread; the most is {}", list, n,
                     bytes_of_cancellation(n, list) / 1'000'000, kMostEntries / n);
  }
  if (arguments.flag("adaptive") && !decoder->has_crc())
    arguments.refuse("adaptive", R"(only a CRC can tell that one path is enough; give the code a "crc")");
  return decoder;
}

Parameter llr_bits_parameter() {
  return Parameter::integer("bits", "bits of an LLR, in a fixed-point model of hardware", 4, 12).optional();
}

Parameter llr_step_parameter() {
  return Parameter::real("step", "the LLR of one unit in that model; by default it suits the bits and the rate", 1e-3,
                         16)
      .optional();
}

}  // namespace

DecoderFamily sc_family() {
  return {{.name = "sc",
           .summary =
               "Successive cancellation of a polar or Reed-Muller code, in the min-sum form. It fails only on a CRC.",
           .parameters = {llr_bits_parameter(), llr_step_parameter()},
           .example = R"("sc")"},
          make_sc};
}

DecoderFamily scl_family() {
  return {{.name = "scl",
           .summary = "Successive cancellation with a list of paths. It delivers the best that passes the CRC, and "
                      "fails if none does.",
           .parameters = {Parameter::integer("list", "list size", 1, kLongestList).defaults_to(8),
                          Parameter::flag("adaptive", "tries sc first, and keeps its word if that passes the CRC"),
                          llr_bits_parameter(), llr_step_parameter()},
           .example = R"({"type": "scl", "list": 32})"},
          make_scl};
}

}  // namespace fecsim
