// A code.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "fecsim/parts/batch.hpp"

namespace fecsim {

class Decoder;
class SparseMatrix;

namespace detail {

class Wrapper;

// How the distance between two words is measured.
enum class Metric {
  hamming,
  cyclic_arithmetic,      // words are the digits of numbers modulo q^n - 1, highest first
  negacyclic_arithmetic,  // modulo q^n + 1
};

// Something that a family can tell `fecsim code` about its member, such as "generator_polynomial".
struct Fact {
  std::string name;
  std::variant<bool, uint64_t, std::string, Word, std::map<size_t, uint64_t>> value;
};

// How a word is sent in parts, for as long as its receiver asks for more. Its n is then the most that is ever sent.
struct Transmissions {
  size_t most = 0;   // 0 where the receiver has no say
  size_t first = 0;  // symbols in the first, and in each of the others
  size_t step = 0;

  // The symbols in the first `count`.
  size_t symbols(size_t count) const { return count == 0 ? 0 : first + (count - 1) * step; }
};

// That with which a standard defines a code.
struct Modulation {
  std::string name;
  // As a channel's "constellation" takes them; none if they are those of the channel's modulation of that name.
  std::vector<std::vector<double>> points = {};
};

}  // namespace detail

struct Shape {
  size_t q = 2;  // the alphabet of a codeword
  size_t n = 0;
  size_t k = 0;                // message symbols a word
  uint64_t message_q = q;      // their alphabet; a code whose size is no power of q has one symbol, an index
  size_t words_per_trial = 1;  // more than one under an interleaver
  size_t trial_symbols = 0;    // where the words of a trial do not share it evenly; n is then rounded up
  uint64_t issued = 0;         // the number of messages, where some are never sent
  detail::Metric metric = detail::Metric::hamming;
  detail::Transmissions transmissions = {};
  std::shared_ptr<const detail::Modulation> modulation = {};

  size_t width() const { return detail::width_of(q); }
  size_t message_width() const { return detail::width_of(message_q); }
  size_t trial_length() const { return trial_symbols != 0 ? trial_symbols : n * words_per_trial; }
  size_t trial_message_length() const { return k * words_per_trial; }

  bool has_feedback() const { return transmissions.most > 0; }
  bool counts_symbols() const { return message_q == q; }
  bool counts_bits() const { return counts_symbols() && std::has_single_bit(q); }

  double log2_size() const;
  // log_q(size) / n.
  double rate() const;
};

// What is known of the minimum distance.
struct Distance {
  std::optional<size_t> exact = {};
  std::optional<size_t> designed = {};  // guaranteed by the construction, or declared by the user
  size_t proven = 1;                    // a lower bound from any other argument
  bool declared = false;                // `designed` rests on the user's word

  // Proven, which a declaration is not.
  size_t at_least() const { return exact.value_or(std::max(proven, declared ? 1 : designed.value_or(1))); }
  // The d of the `bounded` decoder.
  std::optional<size_t> for_decoding() const { return designed ? designed : exact; }
};

// A code needs only the two plain functions; the batch forms are for speed. A "word" here is a whole trial,
// and its message is the messages of the trial's words one after another.
class Code {
 public:
  explicit Code(const Shape& shape, const Distance& distance = {}) : shape_(shape), distance_(distance) {}
  virtual ~Code() = default;

  const Shape& shape() const { return shape_; }
  const Distance& distance() const { return distance_; }
  void set_distance(const Distance& distance) { distance_ = distance; }
  // Whether it, or a part of it, is defined by a sparse graph or a trellis, which its dense matrices would lose.
  bool is_on_a_graph() const { return is_on_a_graph_; }
  void set_on_a_graph(bool is_on_a_graph) { is_on_a_graph_ = is_on_a_graph; }

  virtual Word encode(WordView message) const = 0;
  // The inverse of `encode`. Of any other word, it is the message solved from the leftmost information set.
  virtual Word message_of(WordView word) const = 0;

  virtual void encode_batch(const Batch& messages, const Batch& words) const;
  virtual void read_messages(const Batch& words, const Batch& messages) const;

  // The lanes whose message is one of those that are never sent. Asked only if `shape().issued` is set.
  virtual Row unissued(const Batch&) const { return Row{}; }

  virtual std::vector<detail::Fact> facts() const { return {}; }
  // A code that is another plus one fixed word, with the message in the same place, returns that other.
  virtual const Code& unshifted() const { return *this; }

  // A code that is held sparse returns the same code with dense matrices, which it makes when first asked, if it is
  // small enough.
  virtual const Code& dense_form() const { return *this; }

  // Sparse binary equations that tie the first n columns, which are the word, to any others. Null if it has none.
  virtual const SparseMatrix* equations() const { return nullptr; }
  // Null unless it is decoded through another code.
  virtual const detail::Wrapper* wrapper() const { return nullptr; }

  virtual std::string default_decoder() const { return "bounded"; }
  // Decoders that use the code's structure, or null to leave the choice to the general methods.
  // They may refer to the code, which must outlive them.
  virtual std::unique_ptr<Decoder> own_bounded_decoder() const;
  virtual std::unique_ptr<Decoder> own_nearest_decoder() const;

 private:
  Shape shape_;
  Distance distance_;
  bool is_on_a_graph_ = false;
};

}  // namespace fecsim
