#include "codes/core/decoder.hpp"

#include "codes/core/scratch.hpp"

namespace fecsim {

void Decoder::decode_batch(const Batch& words, Rows failed) const {
  std::ranges::fill(failed, decode_lanes(words, Row::filled(true)));
}

Row Decoder::decode_lanes(const Batch& words, const Row& lanes) const {
  Row failed{};
  if (!lanes.any()) return failed;
  std::vector<Word> all = words.words();
  std::vector<Positions> erasures(kLanes);
  for (size_t i = 0; i < words.erased.size(); ++i) {
    (words.erased[i] & lanes).for_each_lane([&](size_t lane) { erasures[lane].push_back(i); });
  }
  lanes.for_each_lane([&](size_t lane) {
    Received received{.symbols = std::move(all[lane]), .erasures = std::move(erasures[lane])};
    for (const PerLane<float>& values : words.soft) received.soft.push_back(values[lane]);
    std::optional<Word> codeword = decode(received);
    failed.set(lane, !codeword);
    all[lane] = std::move(codeword ? *codeword : received.symbols);
  });
  words.set_words(all);
  return failed;
}

Decoded decode_trial(const Code& code, const Decoder& decoder, const Received& received) {
  Scratch scratch;
  const Batch batch = scratch.batch_of(received, code.shape().width());
  const Rows failed = scratch.rows(code.shape().words_per_trial);
  decoder.decode_batch(batch, failed);

  Decoded decoded{.status = Decoded::Status::corrected, .word = batch.word(0), .message = {}};
  decoded.message = code.message_of(decoded.word);
  if (std::ranges::any_of(failed, [](const Row& row) { return row[0]; })) {
    decoded.status = Decoded::Status::failed;
  } else if (received.erasures.empty() && decoded.word == received.symbols) {
    decoded.status = Decoded::Status::clean;
  }
  return decoded;
}

}  // namespace fecsim
