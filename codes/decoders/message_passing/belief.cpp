// Belief propagation and its cheaper forms: sum-product, min-sum and Gallager's algorithm B.
#include <cmath>

#include "codes/core/scratch.hpp"
#include "codes/decoders/field_beliefs/decoder.hpp"
#include "codes/decoders/message_passing/graph_decoder.hpp"
#include "codes/decoders/message_passing/then_osd.hpp"
#include "codes/decoders/message_passing/totals.hpp"
#include "codes/decoders/message_passing/window.hpp"
#include "codes/decoders/slow_decoder.hpp"
#include "codes/decoders/soft/rounding_decoder.hpp"
#include "codes/graph/sparse_solver.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/llrs.hpp"

namespace fecsim {
namespace {

class BeliefDecoder : public RoundingDecoder, public SlowDecoder {
 public:
  BeliefDecoder(const Code& code, const SparseMatrix& checks, const MessageRule& rule)
      : RoundingDecoder(code, {.guarantee = Guarantee::of_clean_words(), .keeps_estimates = true}),
        checks_(checks),
        rule_(rule) {
    const bool is_hard = rule.kind == MessageRule::Kind::votes;
    traits_.input = is_hard ? Input::signs : Input::llrs;
    traits_.value_of_a_sign = is_hard ? 1 : llr_of_a_sign(code.shape().rate());
    // Rounding and clipping can spoil even a word that arrived whole.
    if (!rule.stops_early) traits_.guarantee = {};
    traits_.is_fixed_point = rule.kind == MessageRule::Kind::fixed_point;
    traits_.fails_gently = true;
    traits_.gives_extrinsic = !is_hard;
    traits_.state_rows = is_hard ? 0 : rows_of_messages(checks.ones());
    traits_.working_bytes = bytes_to_pass_messages(checks);
  }

  // Votes mostly take all their iterations, and soft messages a few.
  double steps_a_word() const override {
    return static_cast<double>(rule_.iterations * checks_.ones()) / (rule_.kind == MessageRule::Kind::votes ? 3 : 30);
  }

  Totals totals() const { return {checks_, rule_}; }

  Wiring wiring() const override {
    const auto listed = [](std::span<const uint32_t> values) { return Positions(values.begin(), values.end()); };
    return {fmt::format("Min-sum on {} checks, {}, I = {} iterations, {}.\n"
                        "Offset = {} units, S = round(32768 (1 - scale)) = {}.",
                        checks_.rows(), rule_.flooding ? "flooding" : "layered", rule_.iterations,
                        rule_.stops_early ? "or until every check holds" : "with no early stop", rule_.offset,
                        rule_.shrinking),
            {{"check_starts.hex", "[checks + 1] where each check starts in check_columns.hex", checks_.ones(),
              listed(checks_.starts())},
             {"check_columns.hex", "[edges] the columns of each check, in the order of decoding", checks_.columns(),
              listed(checks_.entries())}},
            rule_.iterations};
  }

  Rounding rounding() const override { return rule_.rounding(); }

  // A word whose signs already hold takes no iteration, unless its extrinsic LLRs are to be the best that they can.
  void decode_llrs(const Code& code, const Batch& words, const QueuedValues& values,
                   const Output& output) const override {
    const SoftValues llrs = values.floats;
    Row open = output.wanted;
    if (rule_.stops_early && (output.extrinsic.empty() || output.ends_early) &&
        (llrs.empty() || !all_break_a_check(llrs, open))) {
      for (size_t i = 0; i < words.soft.size(); ++i) words.bits[i] = negative_lanes(llrs[i]);
      open &= unsatisfied_lanes(checks_, words.bits);
    }
    GraphBeliefs beliefs{
        .bits = words.bits, .extrinsic = output.extrinsic, .messages = output.state, .resumes = output.resumes};
    beliefs.recorder = output.recorder;
    beliefs.ends_early = output.ends_early;
    pass_messages(checks_, rule_, values, open, beliefs);
    if (output.recorder != nullptr) complete_record(llrs, beliefs, output.wanted);
    output.failed[0] = beliefs.unsatisfied;
    if (!output.extrinsic.empty()) hear_checks_once(llrs, output.wanted & ~open, output.extrinsic);
    deliver_words(code, words, output);
    for (size_t lane = 0; lane < kLanes; ++lane) output.count("iterations", lane, beliefs.iterations[lane]);
  }

 private:
  // The kernel has noted the iterations that were run. This adds what comes before and after them.
  void complete_record(SoftValues llrs, const GraphBeliefs& beliefs, const Row& lanes) const {
    const FixedPoint model(rounding());
    lanes.for_each_lane([&](size_t lane) {
      const std::span<int16_t> inputs = beliefs.recorder->totals(lane, 0);
      for (size_t i = 0; i < inputs.size(); ++i) inputs[i] = model.integer_of(llrs[i][lane]);
      beliefs.recorder->hold(lane, beliefs.iterations[lane]);
    });
  }

  // In a long code the first few checks mostly show that, which saves reading every value. The last few words are
  // followed one by one.
  bool all_break_a_check(SoftValues llrs, const Row& wanted) const {
    constexpr size_t kFew = 16;
    Row lanes = wanted;
    size_t row = 0;
    for (; count_moments({&lanes, 1}, lanes).sum > kFew; ++row) {
      if (row == checks_.rows() || checks_.starts()[row] >= llrs.size() / 2) return false;
      Row syndrome{};
      for (const uint32_t column : checks_[row]) syndrome ^= negative_lanes(llrs[column]);
      lanes &= ~syndrome;
    }
    bool all_break = true;
    lanes.for_each_lane([&](size_t lane) { all_break = all_break && breaks_a_check(llrs, lane, row); });
    return all_break;
  }

  // A word that needs no iteration would otherwise be told nothing by its code.
  void hear_checks_once(SoftValues llrs, const Row& lanes, SoftValues extrinsic) const {
    Scratch scratch;
    MessageRule once = rule_;
    once.iterations = 1;
    GraphBeliefs beliefs{.bits = scratch.rows(llrs.size()), .extrinsic = extrinsic};
    pass_messages(checks_, once, llrs, lanes, beliefs);
  }

  bool breaks_a_check(SoftValues llrs, size_t lane, size_t first_row) const {
    const auto is_negative = [&](uint32_t column) { return llrs[column][lane] < 0; };
    for (size_t row = first_row; row < checks_.rows(); ++row) {
      if (std::ranges::count_if(checks_[row], is_negative) % 2 != 0) return true;
    }
    return false;
  }

  SparseMatrix checks_;
  MessageRule rule_;
};

std::unique_ptr<Decoder> belief_decoder(const Code& code, const char* name, Arguments& arguments, MessageRule rule) {
  rule.iterations = arguments.count("iterations");
  if (arguments.has("schedule")) rule.flooding = arguments.text("schedule") == "flooding";
  if (arguments.has("window") && arguments.has("osd"))
    arguments.refuse("osd", R"(this searches the whole word, which a "window" never holds; leave out one of them)");
  if (arguments.has("window")) return windowed_decoder(code, rule, arguments);
  return on_checks_of(code, name, [&](const Code& linear, const SparseMatrix& checks) -> std::unique_ptr<Decoder> {
    auto decoder = std::make_unique<BeliefDecoder>(linear, checks, rule);
    if (arguments.has("osd")) return followed_by_osd(linear, std::move(decoder), checks, rule, arguments);
    return decoder;
  });
}

std::unique_ptr<Decoder> make_sum_product(const Code& code, Arguments& arguments) {
  if (const SparseFieldCode* over_field = as_field_code(code)) return field_sum_product(*over_field, arguments);
  return belief_decoder(code, "sum_product", arguments, {MessageRule::Kind::sum_product, Rounding::kStepsOfAnLlr});
}

// Each came nearest to the best setting on its worst code, among those of Wi-Fi, 5G, DVB-S2 and CCSDS. A scale below 1
// starves the bits of degree two, which makes a floor, and so does a largest message below about 9.
void fill_in_min_sum(Arguments& arguments) {
  constexpr double kOffset = 0.375;
  constexpr double kScaleWithoutOffset = 0.85;
  constexpr std::array kSteps{2.5, 1.5, 0.625, 0.375, 0.375, 0.1875, 0.125, 0.125, 0.0625, 0.0625};  // from 3 bits on
  double offset = kOffset;
  if (arguments.has("bits")) {
    const size_t bits = arguments.count("bits");
    if (!arguments.has("step")) arguments.set("step", kSteps.at(bits - 3));
    const double step = arguments.real("step");
    const double units = std::max(1.0, std::round(kOffset / step));
    offset = step < 1 && units < std::ldexp(1.0, static_cast<int>(bits) - 2) ? units * step : 0;
  }
  const bool is_chosen = arguments.has("scale") || arguments.has("offset");
  if (!arguments.has("offset")) arguments.set("offset", is_chosen ? 0 : offset);
  if (!arguments.has("scale")) arguments.set("scale", is_chosen || offset > 0 ? 1 : kScaleWithoutOffset);
}

Parameter keyed_unless(double usual, Parameter parameter) {
  parameter.unkeyed_value = usual;
  return std::move(parameter).optional();
}

MessageRule fixed_point_rule(Arguments& arguments) {
  const int bits = static_cast<int>(arguments.integer("bits"));
  const auto largest = static_cast<int16_t>((1 << (bits - 1)) - 1);
  MessageRule rule{.kind = MessageRule::Kind::fixed_point,
                   .steps_per_llr = static_cast<float>(1 / arguments.real("step")),
                   .most_input = largest,
                   .most_message = largest};
  if (!arguments.has("total_bits")) return rule;
  const int64_t total_bits = arguments.integer("total_bits");
  if (total_bits < bits)
    arguments.refuse("total_bits", "{} bits cannot hold an input of {}; give at least that many", total_bits, bits);
  rule.most_total = static_cast<int16_t>((1 << (total_bits - 1)) - 1);
  return rule;
}

std::unique_ptr<Decoder> make_min_sum(const Code& code, Arguments& arguments) {
  constexpr float kSteps = 64;
  for (const char* name : {"step", "total_bits"}) refuse_without_bits(arguments, name);
  MessageRule rule =
      arguments.has("bits") ? fixed_point_rule(arguments) : MessageRule{MessageRule::Kind::min_sum, kSteps};
  const double offset = arguments.real("offset") * rule.steps_per_llr;
  if ((offset > 0 && offset < 0.5 && arguments.has("bits")) || offset >= rule.most_message) {
    arguments.refuse("offset", "{} is outside what messages can hold; give 0, or from {} to below {}",
                     arguments.real("offset"), 1 / rule.steps_per_llr, rule.most_message / rule.steps_per_llr);
  }
  rule.offset = static_cast<int16_t>(std::lround(offset));
  rule.shrinking = static_cast<int16_t>(std::lround((1 - arguments.real("scale")) * 32768));
  rule.stops_early = arguments.flag("early_stop");
  return belief_decoder(code, "min_sum", arguments, rule);
}

// The received bit counts for one and a half checks, so that it settles a tie.
std::unique_ptr<Decoder> make_gallager_b(const Code& code, Arguments& arguments) {
  return belief_decoder(code, "gallager_b", arguments,
                        {.kind = MessageRule::Kind::votes, .steps_per_llr = 3, .most_message = 2, .flooding = true});
}

Parameter iterations_parameter() {
  return Parameter::integer("iterations", "most iterations", 1, 100000).defaults_to(50);
}

Parameter schedule_parameter() {
  return Parameter::choice("schedule", "checks one after another in row order, or all at once",
                           {"layered", "flooding"});
}

// With these it is another decoder, and its curve must say so.
Parameter in_label(Parameter parameter) {
  parameter.is_in_label = true;
  return std::move(parameter).optional();
}

Parameter window_parameter() {
  return in_label(Parameter::integer("window", "positions of a coupled code that are decoded at once", 1, 100000));
}

Parameter osd_parameter() {
  return in_label(Parameter::integer("osd", "the order of the osd that takes each word that fails", 0, 32));
}

}  // namespace

std::optional<Totals> totals_of(const Decoder& decoder) {
  const auto* belief = dynamic_cast<const BeliefDecoder*>(&fixed_point_decoder_of(decoder));
  return belief != nullptr ? std::optional(belief->totals()) : std::nullopt;
}

DecoderFamily sum_product_family() {
  return {{.name = "sum_product",
           .summary =
               "Belief propagation on the code's check matrix. It stops once every check holds, and otherwise fails.",
           .parameters = {iterations_parameter(), schedule_parameter(), window_parameter(), osd_parameter()},
           .example = R"({"type": "sum_product", "iterations": 20})"},
          make_sum_product};
}

DecoderFamily min_sum_family() {
  return {
      {.name = "min_sum",
       .summary =
           "Belief propagation in which a check sends scale x max(least - offset, 0), for the least size among its "
           "other inputs.",
       .parameters =
           {iterations_parameter(), schedule_parameter(),
            keyed_unless(0.75, Parameter::real("scale", "normalising factor; by default 1", 0.01, 1)),
            keyed_unless(0, Parameter::real("offset",
                                            "offset, in LLR units; by default 0.375, or 0 if a scale is given", 0, 16)),
            Parameter::integer("bits", "bits of a message, in a fixed-point model of hardware", 3, 12).optional(),
            Parameter::real("step", "the LLR of one unit in that model", 1e-3, 16).optional(),
            Parameter::integer("total_bits", "bits of a total in that model; by default 16", 3, 16).optional(),
            Parameter::flag("early_stop", "stop once every check holds, and not only after all the iterations")
                .defaults_to(1),
            window_parameter(), osd_parameter()},
       .example = R"({"type": "min_sum", "iterations": 20, "scale": 0.8})",
       .fill_in = fill_in_min_sum},
      make_min_sum};
}

DecoderFamily gallager_b_family() {
  return {
      {.name = "gallager_b",
       .summary = "Passes hard decisions: a bit tells each check the majority of what it received and what its other "
                  "checks say.",
       .parameters = {iterations_parameter()},
       .example = R"({"type": "gallager_b", "iterations": 20})"},
      make_gallager_b};
}

}  // namespace fecsim
