// The original, uncoded and coded pictures in a row, under their names.
#include <algorithm>
#include <array>

#include "sim/transmit/picture.hpp"

namespace fecsim::transmit {
namespace {

constexpr uint16_t kPaper = 255;
constexpr size_t kSmallPicture = 256;  // a smaller one is enlarged towards this size

// Just the letters of the three names, five dots by seven, one number a row.
constexpr std::string_view kLetters = "ACDEGILNORU";
constexpr std::array<std::array<uint8_t, 7>, kLetters.size()> kGlyphs = {{{14, 17, 17, 31, 17, 17, 17},
                                                                          {14, 17, 16, 16, 16, 17, 14},
                                                                          {30, 17, 17, 17, 17, 17, 30},
                                                                          {31, 16, 16, 30, 16, 16, 31},
                                                                          {14, 17, 16, 23, 17, 17, 14},
                                                                          {14, 4, 4, 4, 4, 4, 14},
                                                                          {16, 16, 16, 16, 16, 16, 31},
                                                                          {17, 25, 25, 21, 19, 19, 17},
                                                                          {14, 17, 17, 17, 17, 17, 14},
                                                                          {30, 17, 17, 30, 20, 18, 17},
                                                                          {17, 17, 17, 17, 17, 17, 14}}};
constexpr size_t kLetterWidth = 6;
constexpr size_t kLetterHeight = 7;
constexpr std::array<std::string_view, 3> kNames = {"ORIGINAL", "UNCODED", "CODED"};

uint16_t* pixel_at(Picture& sheet, size_t x, size_t y) {
  return &sheet.samples[(y * sheet.width + x) * sheet.channels];
}

void write_name(std::string_view name, size_t left, size_t top, size_t dot, Picture& sheet) {
  for (size_t y = 0; y < kLetterHeight * dot; ++y) {
    for (size_t x = 0; x < name.size() * kLetterWidth * dot; ++x) {
      const unsigned row = kGlyphs.at(kLetters.find(name[x / dot / kLetterWidth]))[y / dot];
      if ((row << x / dot % kLetterWidth & 16) != 0) std::fill_n(pixel_at(sheet, left + x, top + y), sheet.channels, 0);
    }
  }
}

void paste(const Picture& picture, size_t left, size_t top, size_t zoom, Picture& sheet) {
  for (size_t y = 0; y < picture.height * zoom; ++y) {
    for (size_t x = 0; x < picture.width * zoom; ++x) {
      const uint16_t* from = &picture.samples[(y / zoom * picture.width + x / zoom) * picture.channels];
      const uint32_t opacity = picture.channels > sheet.channels ? from[sheet.channels] : picture.white;
      for (size_t c = 0; c < sheet.channels; ++c) {
        const uint16_t ink = kPaper - rescaled(from[c], picture.white, kPaper);
        pixel_at(sheet, left + x, top + y)[c] = kPaper - rescaled(ink, picture.white, opacity);
      }
    }
  }
}

}  // namespace

Picture side_by_side(const Picture& original, const Picture& uncoded, const Picture& coded) {
  const size_t zoom = std::max<size_t>(1, kSmallPicture / std::max(original.width, original.height));
  const size_t dot = std::clamp<size_t>(std::min(original.width, original.height) / 128, 2, 16);
  const size_t gap = 4 * dot;
  const size_t panel = std::max(original.width * zoom, kNames[0].size() * kLetterWidth * dot);
  const size_t top = 2 * gap + kLetterHeight * dot;
  Picture sheet{.width = 3 * panel + 4 * gap,
                .height = top + original.height * zoom + gap,
                .channels = original.channels < 3 ? 1U : 3U};
  sheet.samples.assign(sheet.width * sheet.height * sheet.channels, kPaper);
  const std::array pictures = {&original, &uncoded, &coded};
  for (size_t i = 0; i < pictures.size(); ++i) {
    const size_t middle = gap + i * (panel + gap) + panel / 2;
    write_name(kNames[i], middle - kNames[i].size() * kLetterWidth * dot / 2, gap, dot, sheet);
    paste(*pictures[i], middle - original.width * zoom / 2, top, zoom, sheet);
  }
  return sheet;
}

}  // namespace fecsim::transmit
