// This is the only file that knows libsndfile. It reads the header; the samples are sent as they lie in the file.
#include "sim/transmit/sound.hpp"

#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "codes/core/error.hpp"

namespace fecsim::transmit {
namespace {

struct Cursor {
  const Bytes& file;
  sf_count_t at = 0;

  static Cursor& of(void* self) { return *static_cast<Cursor*>(self); }
  static sf_count_t size(void* self) { return std::ssize(of(self).file); }
  static sf_count_t tell(void* self) { return of(self).at; }
  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    if (whence != SEEK_SET) offset += whence == SEEK_CUR ? tell(self) : size(self);
    return of(self).at = std::max<sf_count_t>(offset, 0);
  }
  static sf_count_t read(void* into, sf_count_t count, void* self) {
    count = std::min(count, size(self) - tell(self));
    if (count <= 0) return 0;
    std::copy_n(of(self).file.begin() + tell(self), count, static_cast<uint8_t*>(into));
    of(self).at += count;
    return count;
  }
};

size_t sample_bytes_of(int encoding) {
  if (encoding == SF_FORMAT_PCM_U8) return 1;
  if (encoding == SF_FORMAT_PCM_16) return 2;
  if (encoding == SF_FORMAT_PCM_24) return 3;
  if (encoding == SF_FORMAT_PCM_32) return 4;
  SF_FORMAT_INFO named{.format = encoding, .name = "unknown", .extension = nullptr};
  sf_command(nullptr, SFC_GET_FORMAT_INFO, &named, sizeof named);
  refuse("this WAV sound's encoding, {}, is not supported; convert it to PCM of 8, 16, 24 or 32 bits", named.name);
}

uint32_t little_endian(const Bytes& bytes, size_t first, size_t count) {
  uint32_t value = 0;
  for (size_t i = count; i-- > 0;) value = value << 8 | bytes[first + i];
  return value;
}

}  // namespace

Sound find_sound(const Bytes& file) {
  Cursor cursor{file};
  SF_VIRTUAL_IO access{Cursor::size, Cursor::seek, Cursor::read, nullptr, Cursor::tell};
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> opened(sf_open_virtual(&access, SFM_READ, &info, &cursor),
                                                           sf_close);
  if (!opened) refuse("this WAV sound is damaged: {}", sf_strerror(nullptr));
  const size_t sample_bytes = sample_bytes_of(info.format & SF_FORMAT_SUBMASK);
  if (sf_seek(opened.get(), 0, SEEK_SET) != 0 || cursor.at < 4 || cursor.at > std::ssize(file)) {
    refuse("this WAV sound is damaged: its samples cannot be found");
  }
  const Sound sound{static_cast<size_t>(cursor.at), static_cast<size_t>(info.frames * info.channels),
                    static_cast<size_t>(info.channels), sample_bytes};

  // libsndfile plays whatever is left of a file that was cut short. A program that writes to a pipe declares nearly 2
  // or 4 GiB.
  constexpr size_t kUnknownFrom = 0x7FFF0000;
  const size_t declared = little_endian(file, sound.first_byte - 4, 4);
  const size_t promised = std::max(declared >= kUnknownFrom ? 0 : declared, sound.samples * sample_bytes);
  const size_t left = file.size() - sound.first_byte;
  if (promised > left) refuse("this WAV sound is damaged: it promises {} bytes of samples, and has {}", promised, left);
  return sound;
}

size_t conceal(const Sound& sound, const std::vector<bool>& flagged, Bytes& data) {
  const size_t size = sound.sample_bytes;
  const uint32_t silence = 1U << (8 * size - 1);
  const uint32_t sign = size == 1 ? 0 : silence;  // flipping it makes every format unsigned, as 8-bit is already
  const size_t length = sound.samples / sound.channels;
  size_t concealed = 0;
  for (size_t channel = 0; channel < sound.channels; ++channel) {
    const auto place = [&](size_t t) { return (t * sound.channels + channel) * size; };
    const auto level = [&](size_t t) -> double { return little_endian(data, place(t), size) ^ sign; };
    const auto is_lost = [&](size_t t) {
      bool lost = false;
      for (size_t i = 0; i < size; ++i) lost = lost || flagged[place(t) + i];
      return lost;
    };
    for (size_t first = 0, end = 0; first < length; first = ++end) {
      while (end < length && is_lost(end)) ++end;
      // A gap at either end of the sound holds its one neighbour.
      std::optional<double> after;
      if (end < length) after = level(end);
      const double before = first > 0 ? level(first - 1) : after.value_or(silence);
      const double slope = (after.value_or(before) - before) / static_cast<double>(end - first + 1);
      for (size_t t = first; t < end; ++t) {
        const auto value = static_cast<uint32_t>(std::llround(before + slope * static_cast<double>(t - first + 1)));
        for (size_t i = 0; i < size; ++i) data[place(t) + i] = (value ^ sign) >> 8 * i & 0xFF;
      }
      concealed += end - first;
    }
  }
  return concealed;
}

}  // namespace fecsim::transmit
