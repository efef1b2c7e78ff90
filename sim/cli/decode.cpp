// fecsim decode: received words to codewords and messages.
#include "sim/cli/commands.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/word_input.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/word_text.hpp"

namespace fecsim {
namespace {

std::string name_of(Decoded::Status status) {
  if (status == Decoded::Status::clean) return "clean";
  return status == Decoded::Status::corrected ? "corrected" : "failed";
}

std::string as_json(const Decoded& decoded) {
  return Json::object()
      .set("status", name_of(decoded.status))
      .set("codeword", Json::array(decoded.word))
      .set("message", Json::array(decoded.message))
      .text();
}

std::string as_text(const Decoded& decoded, const Shape& shape) {
  return fmt::format("{} {} {}", name_of(decoded.status), format_word(decoded.word, shape.q),
                     format_word(decoded.message, shape.message_q));
}

}  // namespace

Exit decode_command(const WordOptions& options) {
  const Codec codec = parse_codec(options.code);
  const Shape& shape = codec.code->shape();
  Exit status = Exit::done;
  answer_each_word(options.words, [&](std::string_view text) {
    const Decoded decoded = decode_trial(*codec.code, *codec.decoder, parse_word(text, shape.q, shape.trial_length()));
    if (decoded.status == Decoded::Status::failed) status = Exit::unfinished;
    return options.json ? as_json(decoded) : as_text(decoded, shape);
  });
  return status;
}

}  // namespace fecsim
