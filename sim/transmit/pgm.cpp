// PGM files: P2 has its grey levels as text, and P5 as one or two bytes each.
#include <cctype>

#include "sim/transmit/picture.hpp"

namespace fecsim::transmit {
namespace {

constexpr const char* kDamaged = "this PGM picture is damaged";

void skip_comment(const Bytes& file, size_t& at) {
  if (at == file.size() || file[at] != '#') return;
  while (at < file.size() && file[at] != '\n' && file[at] != '\r') ++at;
}

size_t next_number(const Bytes& file, size_t& at, const char* what) {
  for (skip_comment(file, at); at < file.size() && std::isspace(file[at]) != 0; skip_comment(file, at)) ++at;
  if (at == file.size()) refuse("{}: it ends where {} should be", kDamaged, what);
  if (std::isdigit(file[at]) == 0) refuse("{}: expected {} at byte {}", kDamaged, what, at);
  size_t number = 0;
  for (; at < file.size() && std::isdigit(file[at]) != 0; ++at) {
    number = 10 * number + (file[at] - '0');
    if (number > UINT32_MAX) refuse("{}: {} at byte {} is above {}", kDamaged, what, at, UINT32_MAX);
  }
  return number;
}

size_t depth_of(const Picture& picture) { return picture.white > 255 ? 16 : 8; }

}  // namespace

Picture read_pgm(const Bytes& file) {
  if (file.size() < 2 || file[0] != 'P' || (file[1] != '2' && file[1] != '5')) {
    refuse("this is not a PGM picture, which starts with P2 or P5; rename it to send it as bytes");
  }
  size_t at = 2;
  Picture picture;
  picture.width = next_number(file, at, "the width");
  picture.height = next_number(file, at, "the height");
  require_sane_size(picture.width, picture.height);
  picture.white = next_number(file, at, "the level of white");
  if (picture.white == 0 || picture.white > UINT16_MAX) {
    refuse("{}: its level of white is {}, not 1 to {}", kDamaged, picture.white, UINT16_MAX);
  }

  const bool is_text = file[1] == '2';
  const size_t pixels = picture.width * picture.height;
  const size_t depth = depth_of(picture);
  if (!is_text) {
    skip_comment(file, at);
    if (file.size() - at < 1 + pixels * depth / 8) refuse("{}: it ends before its {} pixels do", kDamaged, pixels);
    if (std::isspace(file[at++]) == 0) refuse("{}: expected a space or a line end at byte {}", kDamaged, at - 1);
  }
  for (size_t i = 0; i < pixels; ++i) {
    const size_t level = is_text ? next_number(file, at, "a pixel") : bits_at(file, 8 * at + i * depth, depth);
    if (level > picture.white) refuse("{}: pixel {} is {}, above white at {}", kDamaged, i, level, picture.white);
    picture.samples.push_back(level);
  }
  return picture;
}

Bytes pgm_file(const Picture& picture) {
  const std::string header = fmt::format("P5\n{} {}\n{}\n", picture.width, picture.height, picture.white);
  const size_t depth = depth_of(picture);
  Bytes file(header.begin(), header.end());
  file.resize(header.size() + picture.samples.size() * depth / 8);
  for (size_t i = 0; i < picture.samples.size(); ++i) {
    put_bits(file, 8 * header.size() + i * depth, depth, picture.samples[i]);
  }
  return file;
}

}  // namespace fecsim::transmit
