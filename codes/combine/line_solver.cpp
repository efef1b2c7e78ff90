#include "codes/combine/line_solver.hpp"

#include "codes/simd/rows.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

constexpr size_t kChecksAPiece = 32;

Rows checks_of_piece(Rows checks, size_t piece) {
  return checks.subspan(piece * kChecksAPiece, std::min(kChecksAPiece, checks.size() - piece * kChecksAPiece));
}

}  // namespace

std::optional<LineSolver> LineSolver::of(const LinearCode& code, const Decoder& decoder) {
  // Each flip is added to every piece of two syndromes, so long ones are not worth keeping.
  constexpr size_t kMostChecks = 8 * kChecksAPiece;
  if (code.shape().q != 2 || code.shape().n > kMaxLength || code.redundancy() == 0 || code.redundancy() > kMostChecks ||
      !decoder.traits().sees_only_errors || decoder.guarantee().d == 0)
    return std::nullopt;
  return LineSolver(code, decoder);
}

LineSolver::LineSolver(const LinearCode& code, const Decoder& decoder)
    : code_(code),
      decoder_(decoder),
      pieces_((code.redundancy() + kChecksAPiece - 1) / kChecksAPiece),
      columns_(code.shape().n * pieces_) {
  const Matrix columns = code.form().check_columns();
  for (size_t position = 0; position < columns.rows(); ++position) {
    for (size_t check = 0; check < columns.columns(); ++check) {
      uint32_t& piece = columns_[position * pieces_ + check / kChecksAPiece];
      piece = piece << 1 | columns[position][check];
    }
  }
  constexpr size_t kMostChecksListed = 20;  // 8 MB
  const Guarantee& guarantee = decoder.guarantee();
  const size_t t = std::min(guarantee.t, (guarantee.d - 1) / 2);
  if (guarantee.beyond != Guarantee::Beyond::fails || t > kMostListed || code.redundancy() > kMostChecksListed) return;
  patterns_.resize(size_t{1} << code.redundancy());
  list_patterns({}, 0, t);
}

// `start`, and all that add later positions to it.
void LineSolver::list_patterns(const Pattern& start, uint32_t syndrome, size_t most) {
  if (syndrome != 0) patterns_[syndrome] = start;
  if (start.weight == most) return;
  Pattern next = start;
  ++next.weight;
  for (size_t i = start.weight == 0 ? 0 : start.positions[start.weight - 1] + 1; i < columns_.size(); ++i) {
    next.positions[start.weight] = static_cast<uint16_t>(i);
    list_patterns(next, syndrome ^ columns_[i], most);
  }
}

Row LineSolver::find_syndromes(const Batch& lines, std::span<SyndromePiece> syndromes) const {
  Scratch scratch;
  const Rows checks = code_.form().syndromes_of(lines, scratch).bits;
  for (size_t piece = 0; piece < pieces_; ++piece) rows_to_values(checks_of_piece(checks, piece), syndromes[piece]);
  return or_all(checks);
}

std::span<LineSolver::Flip> LineSolver::solve(std::span<const SyndromePiece> syndromes, size_t count,
                                              std::span<Flip> room) const {
  return room.first(patterns_.empty() ? ask_decoder(syndromes, count, room) : look_up(syndromes[0], count, room));
}

// A whole pattern is written whatever its weight, since a branch on that could not be predicted.
size_t LineSolver::look_up(const SyndromePiece& syndromes, size_t count, std::span<Flip> room) const {
  size_t flips = 0;
  for (size_t lane = 0; lane < count; ++lane) {
    const Pattern pattern = patterns_[syndromes[lane]];
    for (size_t i = 0; i < kMostListed; ++i) room[flips + i] = {static_cast<uint16_t>(lane), pattern.positions[i]};
    flips += pattern.weight;
  }
  return flips;
}

// A word that is zero but for its checks has those as its syndrome.
size_t LineSolver::ask_decoder(std::span<const SyndromePiece> syndromes, size_t count, std::span<Flip> room) const {
  Scratch scratch;
  const Positions& places = code_.form().checks();
  const Rows checks = scratch.rows(places.size());
  for (size_t piece = 0; piece < pieces_; ++piece) values_to_rows(syndromes[piece], checks_of_piece(checks, piece));
  const Row used = Row::first(count);
  keep_groups({&used, 1}, checks);
  const Batch words{.bits = scratch.zero_rows(code_.shape().n)};
  scatter({.bits = checks}, places, words);
  decoder_.decode_batch(words, scratch.rows(1));
  for (size_t i = 0; i < places.size(); ++i) words.bits[places[i]] ^= checks[i];

  size_t flips = 0;
  for (size_t position = 0; position < words.bits.size(); ++position) {
    words.bits[position].for_each_lane([&](size_t lane) {
      room[flips++] = {static_cast<uint16_t>(lane), static_cast<uint16_t>(position)};
    });
  }
  return flips;
}

}  // namespace fecsim
