// The samples of a WAV file, and hiding those that were lost.
#pragma once

#include "sim/transmit/bits.hpp"

namespace fecsim::transmit {

// Where a file's samples are. They are little-endian integers, with the channels taking turns.
struct Sound {
  size_t first_byte;
  size_t samples;
  size_t channels;
  size_t sample_bytes;
};

// Refuses a file that is damaged, or is not integer PCM.
Sound find_sound(const Bytes& file);

// Puts each sample of `data` that has a flagged byte on the line between the nearest good ones of its channel, and
// returns how many there were.
size_t conceal(const Sound& sound, const std::vector<bool>& flagged, Bytes& data);

}  // namespace fecsim::transmit
