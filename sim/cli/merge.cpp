// fecsim merge: adds up the results of shards, or of several seeds.
#include "sim/results/merge.hpp"

#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/results_table.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/output_file.hpp"

namespace fecsim {

Exit merge_command(const MergeOptions& options) {
  const OutputFile output(options.output,
                          std::vector<std::filesystem::path>(options.files.begin(), options.files.end()));
  if (output.exists() && !options.overwrite) {
    throw InputError(
        options.output,
        "this file exists, and is left alone. Choose another output with -o, or replace it with --overwrite.");
  }
  const Merged merged = merge_results(options.files);
  output.replace(hdf5_image(merged.results));
  warn(merged.warnings);
  if (options.quiet) return Exit::done;
  print(results_table(merged.results));
  flush_output();
  tell(fmt::format("the results are in {}", options.output));
  return Exit::done;
}

}  // namespace fecsim
