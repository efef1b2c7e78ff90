// Reading a text file as any editor may have saved it.
#pragma once

#include <climits>
#include <filesystem>
#include <istream>
#include <string>
#include <vector>

#include "codes/core/error.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {

// Refusals leave naming the file to `within`.
std::string read_bytes(const std::filesystem::path& file);
std::string read_bytes(std::istream& stream);

// As UTF-8. A byte-order mark chooses the encoding, and otherwise it is UTF-8 already.
std::string decoded(std::string bytes);
// The same with no such mark, and with "\n" for every line end.
std::string plain_text(std::string bytes);
// The same, or the rows of a .npy array.
std::string table_text(std::string bytes);

inline std::string read_text_file(const std::filesystem::path& file) { return plain_text(read_bytes(file)); }

// While one lives, it lists the files that `read_bytes` opens on its thread.
class FilesRead {
 public:
  FilesRead();
  ~FilesRead();
  FilesRead(const FilesRead&) = delete;
  FilesRead& operator=(const FilesRead&) = delete;

  std::vector<std::filesystem::path> paths;

 private:
  FilesRead* outer_;
};

// Where the files named in `file` are looked for: beside it or, for a pipe, in the working directory.
std::filesystem::path folder_of(const std::filesystem::path& file);

// Runs `work`, and puts `outer` before the place of any refusal.
template <class Work>
auto within(const std::string& outer, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(shortened(outer, 400), error.what());
  }
}

// Runs `read(path)` on the file that is named at `place`.
template <class Read>
auto read_named_file(const std::string& place, const std::filesystem::path& folder, std::string_view name,
                     const Read& read) {
  if (name.size() > PATH_MAX) throw InputError(place, fmt::format("{} is too long for a file name", in_quotes(name)));
  const std::filesystem::path file = folder / name;
  return within(fmt::format("{}: {}", place, file.string()), [&] { return read(file); });
}

// The same for `read(text)` on a table.
template <class Read>
auto read_named_table(const std::string& place, const std::filesystem::path& folder, std::string_view name,
                      const Read& read) {
  return read_named_file(place, folder, name, [&](const auto& file) { return read(table_text(read_bytes(file))); });
}

}  // namespace fecsim::text
