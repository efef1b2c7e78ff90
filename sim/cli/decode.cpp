// fecsim decode: received words to codewords and messages.
#include "codes/algebra/linear_code.hpp"
#include "codes/core/error.hpp"
#include "codes/core/remark.hpp"
#include "codes/decoders/soft/fixed_point.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/word_input.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/text/word_text.hpp"

namespace fecsim {
namespace {

std::string status_name(Decoded::Status status) {
  if (status == Decoded::Status::clean) return "clean";
  return status == Decoded::Status::corrected ? "corrected" : "failed";
}

// Lists of symbols by name. Those that are unknown after a failure are nothing.
using Explanation = std::vector<std::pair<std::string, std::optional<Word>>>;

Explanation explain(const Codec& codec, const Received& received, const Decoded& decoded) {
  Explanation explanation;
  for (const Step& step : codec.decoder->explain(received)) explanation.emplace_back(step.name, step.values);
  const LinearCode* linear = linear_part(*codec.code);
  if (explanation.empty() && linear != nullptr) {
    Word word = received.symbols;
    linear->field().add_multiple(word, linear->field().negate(1), codec.code->encode(Word(linear->shape().k)));
    explanation.emplace_back("syndrome", linear->syndrome(word));
  }
  const bool failed = decoded.status == Decoded::Status::failed;
  const size_t q = codec.code->shape().q;
  Word positions;
  Word values;  // received less decoded
  for (size_t i = 0; !failed && i < decoded.word.size(); ++i) {
    const Symbol got = received.symbols[i];
    if (got == decoded.word[i] || std::ranges::binary_search(received.erasures, i)) continue;
    positions.push_back(i);
    values.push_back(linear != nullptr ? linear->field().subtract(got, decoded.word[i])
                                       : (got + q - decoded.word[i]) % q);
  }
  explanation.emplace_back("error_positions", failed ? std::nullopt : std::optional(positions));
  explanation.emplace_back("error_values", failed ? std::nullopt : std::optional(values));
  explanation.emplace_back("erasures", Word(received.erasures.begin(), received.erasures.end()));
  return explanation;
}

std::string as_json(const Decoded& decoded, const Explanation& explanation) {
  JsonOutput object = JsonOutput::object();
  object.set("status", status_name(decoded.status));
  object.set("codeword", decoded.word).set("message", decoded.message);
  for (const auto& [name, values] : explanation) object.set(name, values);
  return object.text();
}

std::string as_text(const Decoded& decoded, const Explanation& explanation, const Shape& shape) {
  std::string text = fmt::format("{} {} {}", status_name(decoded.status), format_word(decoded.word, shape.q, shape),
                                 format_word(decoded.message, shape.message_q, shape));
  for (auto [name, values] : explanation) {
    std::ranges::replace(name, '_', ' ');
    text += fmt::format("\n  {:<15}  ", name);
    if (!values) text += "unknown";
    if (values) text += values->empty() ? "none" : format_word(*values, UINT64_MAX);
  }
  return text;
}

// The LLR that one unit of a fixed-point decoder stands for, and 1 for any other decoder.
float step_of(const Decoder& decoder) { return decoder.traits().is_fixed_point ? fixed_point_of(decoder).step() : 1; }

// Whole numbers are more likely in the decoder's own units than true LLRs.
void remark_on_scaling(float step, std::span<const float> llrs) {
  if (step == 1 || llrs.empty() || !std::ranges::all_of(llrs, [](float llr) { return llr == std::round(llr); })) return;
  remark("decode", fmt::format("whole numbers are taken as LLRs, and divided by the decoder's step of {:g}; add "
                               "--integers if they are in its own units",
                               step));
}

}  // namespace

Exit decode_command(const WordOptions& options) {
  const Codec codec = parse_codec(options.code);
  require_one_pass(codec);
  const Shape& shape = codec.code->shape();
  std::optional<FixedPoint> model;
  if (options.integers) model.emplace(at_place("--integers", [&] { return fixed_point_of(*codec.decoder); }));
  const float step = step_of(*codec.decoder);
  Exit status = Exit::done;
  answer_each_word(options.words, [&](std::string_view text) {
    Received received = model ? parse_integer_llrs(text, shape.n) : parse_received(text, shape.q, shape.trial_length());
    model ? model->to_llrs(received.soft) : remark_on_scaling(step, received.soft);
    if (codec.decoder->traits().input == Input::signs) received.soft.clear();
    if (!received.soft.empty()) codec.decoder->traits().prepare_for_soft_input();
    const Decoded decoded = decode_trial(*codec.code, *codec.decoder, received, codec.on_failure);
    const Explanation explanation = options.explain ? explain(codec, received, decoded) : Explanation();
    if (decoded.status == Decoded::Status::failed) status = Exit::unfinished;
    return options.json ? as_json(decoded, explanation) : as_text(decoded, explanation, shape);
  });
  return status;
}

}  // namespace fecsim
