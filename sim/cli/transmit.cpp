// fecsim transmit: a picture, a sound or any file through a code and a channel.
#include "sim/transmit/transmit.hpp"

#include "sim/cli/commands.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {

Exit transmit_command(const TransmitOptions& options) {
  const text::FilesRead inputs;
  const auto [codec, channel] = parse_pair(options.code, options.channel);
  const Shape& shape = codec.code->shape();
  const transmit::Delivery report =
      transmit::send_file({codec, *channel, options.seed.value_or(0), options.input, options.output, inputs.paths});

  JsonOutput object = JsonOutput::object();
  std::vector<Cells> rows;
  const auto add = [&](std::string name, const auto& value) {
    object.set(name, value);
    std::ranges::replace(name, '_', ' ');
    rows.push_back({name, printable(fmt::format("{}", value))});
  };
  add("words", report.tally.trials * shape.words_per_trial);
  add("word_errors", report.tally.word_errors.sum);
  add("failures", report.tally.failures.sum);
  add("undetected_errors", report.tally.undetected_errors.sum);
  for (const auto& [name, count] : report.counts) add(name, count);
  add("output", options.output);
  if (report.side_by_side) add("side_by_side", *report.side_by_side);
  print(options.json ? object.text() + "\n" : align_columns(rows, Align::left));
  return Exit::done;
}

}  // namespace fecsim
