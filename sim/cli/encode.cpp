// fecsim encode: messages to codewords.
#include "codes/families/check_digit_code.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/word_input.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/text/word_text.hpp"

namespace fecsim {

Exit encode_command(const WordOptions& options) {
  const std::shared_ptr<const Code> code = parse_code(options.code);
  const Shape& shape = code->shape();
  answer_each_word(options.words, [&](std::string_view text) {
    const Received message = parse_word(text, shape.message_q, shape.trial_message_length());
    if (!message.erasures.empty()) {
      refuse("symbol {} is \"?\", but only a received word can have erasures", message.erasures.front() + 1);
    }
    require_issued(*code, message.symbols);
    const Word codeword = code->encode(message.symbols);
    return options.json ? JsonOutput::object().set("codeword", codeword).text() : format_word(codeword, shape.q, shape);
  });
  return Exit::done;
}

}  // namespace fecsim
