#include "sim/experiment/experiment.hpp"
#include "tests/fuzz/targets.hpp"

namespace fecsim::fuzz {

// A code, and on a second line perhaps a channel.
void short_form(std::string_view input) {
  if (may_name_a_path(input)) return;
  const size_t end = input.find('\n');
  const Codec codec = parse_codec(std::string(input.substr(0, end)));
  require("a code's own JSON names the same code", [&] {
    const Shape& shape = codec.code->shape();
    const Word message(shape.trial_message_length());
    return parse_code(codec.json)->encode(message) == codec.code->encode(message);
  });
  if (end < input.size() - 1) parse_channel(std::string(input.substr(end + 1)), Link{codec.code->shape()});
}

}  // namespace fecsim::fuzz
