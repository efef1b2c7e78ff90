// fecsim decode: received words to codewords and messages.
#include "codes/algebra/linear_code.hpp"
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

struct Explanation {
  std::vector<Step> steps;  // the decoder's own, or else the syndrome
  Word erasures;
  std::optional<Word> error_positions = {};  // unknown after a failure
  std::optional<Word> error_values = {};     // received less decoded
};

Explanation explain(const Codec& codec, const Received& received, const Decoded& decoded) {
  Explanation explanation{codec.decoder->explain(received), {received.erasures.begin(), received.erasures.end()}};
  const LinearCode* linear = linear_part(*codec.code);
  if (explanation.steps.empty() && linear != nullptr) {
    Word word = received.symbols;
    linear->field().add_multiple(word, linear->field().negate(1), codec.code->encode(Word(linear->shape().k)));
    explanation.steps.push_back({"syndrome", linear->syndrome(word)});
  }
  if (decoded.status == Decoded::Status::failed) return explanation;

  const size_t q = codec.code->shape().q;
  Word& positions = explanation.error_positions.emplace();
  Word& values = explanation.error_values.emplace();
  for (size_t i = 0; i < decoded.word.size(); ++i) {
    const Symbol got = received.symbols[i];
    if (got == decoded.word[i] || std::ranges::binary_search(received.erasures, i)) continue;
    positions.push_back(i);
    values.push_back(linear != nullptr ? linear->field().subtract(got, decoded.word[i])
                                       : (got + q - decoded.word[i]) % q);
  }
  return explanation;
}

void for_each_item(const Explanation& explanation, const auto& visit) {
  for (const Step& step : explanation.steps) visit(step.name, step.values);
  visit("error_positions", explanation.error_positions);
  visit("error_values", explanation.error_values);
  visit("erasures", explanation.erasures);
}

std::string as_json(const Decoded& decoded, const std::optional<Explanation>& explanation) {
  JsonOutput object = JsonOutput::object();
  object.set("status", status_name(decoded.status));
  object.set("codeword", decoded.word).set("message", decoded.message);
  if (!explanation) return object.text();
  for_each_item(*explanation,
                [&](const std::string& name, const std::optional<Word>& values) { object.set(name, values); });
  return object.text();
}

std::string as_text(const Decoded& decoded, const std::optional<Explanation>& explanation, const Shape& shape) {
  std::string text = fmt::format("{} {} {}", status_name(decoded.status), format_word(decoded.word, shape.q, shape),
                                 format_word(decoded.message, shape.message_q, shape));
  if (!explanation) return text;
  for_each_item(*explanation, [&](std::string name, const std::optional<Word>& values) {
    std::ranges::replace(name, '_', ' ');
    text += fmt::format("\n  {:<15}  ", name);
    if (!values) text += "unknown";
    if (values) text += values->empty() ? "none" : format_word(*values, UINT64_MAX);
  });
  return text;
}

}  // namespace

Exit decode_command(const WordOptions& options) {
  const Codec codec = parse_codec(options.code);
  require_one_pass(codec);
  const Shape& shape = codec.code->shape();
  Exit status = Exit::done;
  answer_each_word(options.words, [&](std::string_view text) {
    Received received = parse_received(text, shape.q, shape.trial_length());
    if (codec.decoder->traits().input == Input::signs) received.soft.clear();
    if (!received.soft.empty()) codec.decoder->traits().prepare_for_soft_input();
    const Decoded decoded = decode_trial(*codec.code, *codec.decoder, received, codec.on_failure);
    const auto explanation = options.explain ? std::optional(explain(codec, received, decoded)) : std::nullopt;
    if (decoded.status == Decoded::Status::failed) status = Exit::unfinished;
    return options.json ? as_json(decoded, explanation) : as_text(decoded, explanation, shape);
  });
  return status;
}

}  // namespace fecsim
