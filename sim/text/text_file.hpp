// Reading a text file as any editor may have saved it.
#pragma once

#include <climits>
#include <filesystem>
#include <string>
#include <vector>

#include "codes/core/error.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {

// By its first two bytes: a byte-order mark, or an ASCII character.
enum class Encoding { utf8, utf16_little, utf16_big };
Encoding encoding_of(std::string_view bytes);

// Valid UTF-8, with no byte-order mark and "\n" for every line end.
std::string plain_text(std::string bytes);
// The same of a file. Refusals leave naming it to `within`.
std::string read_text_file(const std::filesystem::path& file);
// The bytes as they are.
std::string read_text_or_npy(const std::filesystem::path& file);

// While one lives, it lists the files that `read_text_file` opens on its thread.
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

}  // namespace fecsim::text
