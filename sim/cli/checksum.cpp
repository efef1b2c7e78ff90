// fecsim checksum: the CRC of a file or of standard input.
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/experiment/experiment.hpp"

namespace fecsim {

Exit checksum_command(const ChecksumOptions& options) {
  const CrcModel model = parse_crc_model(options.model);
  const bool is_file = options.file != "-";
  const auto refuse_input = [&] {
    throw InputError(is_file ? options.file : "standard input",
                     fmt::format("cannot read it: {}", std::strerror(errno)));
  };
  if (is_file && std::freopen(options.file.c_str(), "rb", stdin) == nullptr) refuse_input();

  Checksum checksum(model);
  std::vector<char> block(size_t{1} << 16);
  while (const size_t size = std::fread(block.data(), 1, block.size(), stdin)) checksum.add({block.data(), size});
  if (std::ferror(stdin) != 0) refuse_input();
  print_line(model.hex(checksum.value()));
  return Exit::done;
}

}  // namespace fecsim
