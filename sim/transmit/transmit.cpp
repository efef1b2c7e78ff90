#include "sim/transmit/transmit.hpp"

#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>

#include "sim/results/output_file.hpp"
#include "sim/text/text.hpp"
#include "sim/transmit/carry.hpp"
#include "sim/transmit/picture.hpp"
#include "sim/transmit/sound.hpp"

namespace fecsim::transmit {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMaxMebibytes = 256;

Bytes read_input(const fs::path& name) {
  const std::unique_ptr<FILE, int (*)(FILE*)> stream(std::fopen(name.c_str(), "rb"), std::fclose);
  if (!stream) refuse("cannot read it: {}", std::strerror(errno));
  const auto require_room = [](uintmax_t size) {
    if (size > kMaxMebibytes << 20) refuse("it is over the limit of {} MiB; split it", kMaxMebibytes);
  };
  std::error_code unknown;
  if (const uintmax_t size = fs::file_size(name, unknown); !unknown) require_room(size);
  Bytes file;
  Bytes block(size_t{1} << 16);
  while (const size_t size = std::fread(block.data(), 1, block.size(), stream.get())) {
    require_room(file.size() + size);
    file.insert(file.end(), block.data(), block.data() + size);
  }
  if (std::ferror(stream.get()) != 0) refuse("cannot read it: {}", std::strerror(errno));
  return file;
}

std::string extension_of(const fs::path& name) { return text::lower_case(name.extension().string()); }

enum class Format { png, pgm, wav, other };

// By content, except that two letters are too little to tell a PGM file from text.
Format format_of(const Bytes& file, const fs::path& name) {
  const std::string_view text(reinterpret_cast<const char*>(file.data()), file.size());
  if (text.starts_with("\x89PNG")) return Format::png;
  if (text.starts_with("RIFF") && text.size() >= 12 && text.substr(8, 4) == "WAVE") return Format::wav;
  const std::string extension = extension_of(name);
  if (extension == ".png" || extension == ".wav") {
    refuse("this is not a {}; convert it, or rename it to send it as bytes",
           extension == ".png" ? "PNG picture" : "WAV sound in a RIFF file");
  }
  return extension == ".pgm" ? Format::pgm : Format::other;
}

OutputFile claim(const fs::path& output, const Job& job) {
  std::vector<fs::path> inputs = job.other_inputs;
  inputs.push_back(job.input);
  return {output, inputs};
}

void save(const Bytes& bytes, const OutputFile& file) {
  file.replace({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

template <class Value>
size_t count_wrong(const std::vector<Value>& sent, const std::vector<Value>& arrived, size_t per_unit) {
  size_t wrong = 0;
  for (size_t i = 0; i < sent.size(); i += per_unit) {
    wrong += std::equal(sent.data() + i, sent.data() + i + per_unit, arrived.data() + i) ? 0 : 1;
  }
  return wrong;
}

// The levels of a picture as they are sent: one message each if the code has 32 or 64 words, and otherwise as they are.
class Levels {
 public:
  Levels(const Picture& picture, const Shape& shape) : picture_(picture), top_(picture.white) {
    const double words = std::pow(shape.message_q, shape.k);
    if (shape.issued == 0 && (words == 32 || words == 64)) top_ = static_cast<uint32_t>(words) - 1;
    bits_ = std::bit_width(top_);
  }

  Bytes packed() const {
    Bytes bytes((picture_.samples.size() * bits_ + 7) / 8);
    for (size_t i = 0; i < picture_.samples.size(); ++i) {
      put_bits(bytes, i * bits_, bits_, rescaled(picture_.samples[i], picture_.white, top_));
    }
    return bytes;
  }

  size_t bits() const { return picture_.samples.size() * bits_; }

  Picture unpacked(const Bytes& bytes) const {
    Picture picture = picture_;
    for (size_t i = 0; i < picture.samples.size(); ++i) {
      picture.samples[i] = rescaled(std::min(bits_at(bytes, i * bits_, bits_), top_), top_, picture.white);
    }
    return picture;
  }

 private:
  const Picture& picture_;
  uint32_t top_;
  size_t bits_;
};

Delivery send_picture(const Job& job, const Picture& original, Format format) {
  const std::string extension = extension_of(job.output);
  const bool as_pgm = extension == ".pgm" || (format == Format::pgm && extension != ".png");
  if (as_pgm && original.channels > 1) {
    throw InputError(job.output.string(), "PGM cannot hold this picture's colour or alpha; end the name with .png");
  }
  const fs::path sheet_name = fs::path(job.output).replace_extension(".compare.png");
  const OutputFile output = claim(job.output, job);
  const OutputFile sheet = claim(sheet_name, job);

  const Shape& shape = job.codec.code->shape();
  const Levels levels(original, shape);
  const Bytes bytes = levels.packed();
  const Arrival arrival = carry(bytes, levels.bits(), job.codec, job.channel, job.seed);
  const Picture coded = levels.unpacked(arrival.bytes);
  const Picture uncoded = levels.unpacked(carry_uncoded(bytes, shape, job.channel, job.seed).bytes);
  save(as_pgm ? pgm_file(coded) : png_file(coded), output);
  save(png_file(side_by_side(original, uncoded, coded)), sheet);

  const Picture sent = levels.unpacked(bytes);
  return {arrival.tally,
          {{"pixels", sent.width * sent.height},
           {"pixel_errors", count_wrong(sent.samples, coded.samples, sent.channels)},
           {"uncoded_pixel_errors", count_wrong(sent.samples, uncoded.samples, sent.channels)}},
          sheet_name.string()};
}

Delivery send_sound(const Job& job, Bytes file) {
  const Sound sound = find_sound(file);
  const OutputFile output = claim(job.output, job);
  uint8_t* const place = file.data() + sound.first_byte;
  const Bytes data(place, place + sound.samples * sound.sample_bytes);
  Arrival arrival = carry(data, 8 * data.size(), job.codec, job.channel, job.seed);
  const size_t wrong = count_wrong(data, arrival.bytes, sound.sample_bytes);
  const size_t concealed = conceal(sound, arrival.flagged, arrival.bytes);
  std::ranges::copy(arrival.bytes, place);
  save(file, output);
  return {arrival.tally, {{"samples", sound.samples}, {"sample_errors", wrong}, {"concealed_samples", concealed}}};
}

Delivery send_bytes(const Job& job, const Bytes& file) {
  const OutputFile output = claim(job.output, job);
  const Arrival arrival = carry(file, 8 * file.size(), job.codec, job.channel, job.seed);
  save(arrival.bytes, output);
  return {arrival.tally, {{"bytes", file.size()}, {"byte_errors", count_wrong(file, arrival.bytes, 1)}}};
}

}  // namespace

Delivery send_file(const Job& job) {
  return at_place(job.input.string(), [&] {
    Bytes file = read_input(job.input);
    const Format format = format_of(file, job.input);
    if (format == Format::other) return send_bytes(job, file);
    if (format == Format::wav) return send_sound(job, std::move(file));
    return send_picture(job, format == Format::png ? read_png(file) : read_pgm(file), format);
  });
}

}  // namespace fecsim::transmit
