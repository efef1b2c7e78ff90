// The four classical ways to make one code from another.
#include "codes/analysis/codewords.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/combine/derivation.hpp"
#include "codes/combine/derived_forms.hpp"
#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/families/listed_code.hpp"
#include "codes/positions/mapped_code.hpp"

namespace fecsim {
namespace {

using Kind = Derivation::Kind;

std::shared_ptr<const Code> inner_code(const Arguments& arguments) {
  std::shared_ptr<const Code> code = arguments.part("code").code();
  if (code->shape().words_per_trial > 1) {
    arguments.refuse("code", "this sends {} words together; change the code inside it instead",
                     code->shape().words_per_trial);
  }
  return code;
}

std::vector<Parameter> removal_parameters(const char* count_help) {
  return {Parameter::code("code", "the inner code"),
          Parameter::integer("count", count_help, 1, kMaxSparseLength - 1).optional(),
          Parameter::integers("positions", "the positions to remove instead, counted from 0", 0, kMaxSparseLength - 1)
              .optional()};
}

// Gives at least so many positions, of which the first are taken.
using UsualPositions = std::function<Positions(size_t count)>;

// Those listed, or `count` of the usual ones; ascending.
Positions removed_positions(Arguments& arguments, const Code& inner, const UsualPositions& usual, size_t most) {
  const size_t n = inner.shape().n;
  if (!arguments.has("positions")) {
    const size_t count = arguments.count_or("count", 1);
    if (count > most) {
      arguments.refuse("count", "{} is too many; a {} code can lose at most {} this way", count, parameters_of(inner),
                       most);
    }
    Positions removed = at_place(arguments.place_of("count"), [&] { return usual(count); });
    removed.resize(std::min(count, removed.size()));
    std::ranges::sort(removed);
    return removed;
  }
  arguments.one_of({"positions", "count"});
  Positions removed(arguments.integers("positions").begin(), arguments.integers("positions").end());
  std::ranges::sort(removed);
  if (removed.back() >= n) {
    arguments.refuse("positions", "{} is outside the code, whose positions run from 0 to {}", removed.back(), n - 1);
  }
  if (const auto twice = std::ranges::adjacent_find(removed); twice != removed.end()) {
    arguments.refuse("positions", "{} is in the list twice; keep one", *twice);
  }
  arguments.set("positions", Integers(removed.begin(), removed.end()));
  return removed;
}

// A wrong message bit of a turbo or polar code spoils many of its other bits.
void remark_if_message_moves(const Arguments& arguments, const Code& inner) {
  const LinearCode* linear = inner.is_on_a_graph() ? linear_part(inner) : nullptr;
  if (linear == nullptr || linear->message_is_information()) return;
  remark(
      arguments.place(),
      R"(the message, which ber counts, is here the first independent bits of the word; "rate_match" keeps that of the code inside)");
}

std::unique_ptr<Code> with_removal(Kind kind, Arguments& arguments, const UsualPositions& usual, size_t most) {
  const std::shared_ptr<const Code> inner = inner_code(arguments);
  const Derivation derivation{kind, inner, removed_positions(arguments, *inner, usual, most)};
  remark_if_message_moves(arguments, *inner);
  return at_place(arguments.place_of(arguments.has("count") ? "count" : "positions"),
                  [&] { return derived_code(derivation); });
}

std::unique_ptr<Code> make_extended(Arguments& arguments) {
  const std::shared_ptr<const Code> inner = inner_code(arguments);
  if (const size_t most = inner->is_on_a_graph() ? kMaxSparseLength : kMaxLength; inner->shape().n >= most)
    arguments.refuse("code", "its length is already the limit of {}", most);
  remark_if_message_moves(arguments, *inner);
  return derived_code({Kind::extend, inner});
}

std::unique_ptr<Code> make_punctured(Arguments& arguments) {
  const Shape shape = inner_code(arguments)->shape();
  Positions from_the_end = complement({}, shape.n);
  std::ranges::reverse(from_the_end);
  return with_removal(
      Kind::puncture, arguments, [&](size_t) { return from_the_end; }, shape.n - shape.k);
}

// The words keep their order.
std::unique_ptr<Code> shortened_list(Arguments& arguments, const Code& inner) {
  const Shape& shape = inner.shape();
  const Positions removed = removed_positions(
      arguments, inner, [](size_t count) { return complement({}, count); }, shape.n - 1);
  const Positions kept = complement(removed, shape.n);
  const Matrix all = all_codewords(inner);
  std::vector<Word> words;
  for (size_t i = 0; i < all.rows(); ++i) {
    if (weight(pick(all[i], removed)) == 0) words.push_back(pick(all[i], kept));
  }
  if (words.size() < 2) {
    arguments.refuse(arguments.has("count") ? "count" : "positions",
                     "fewer than two words of this {} code are zero there; remove fewer positions",
                     parameters_of(inner));
  }
  return with_mother(listed_code(shape.q, Matrix(words)), inner_code(arguments), {kept, shape.n, removed});
}

std::unique_ptr<Code> make_shortened(Arguments& arguments) {
  const Code& given = *inner_code(arguments);
  const bool is_plain = given.shape().metric == Metric::hamming && given.shape().issued == 0;
  if (linear_part(given) == nullptr && is_plain && can_list_codewords(given)) return shortened_list(arguments, given);
  const auto first_of_message = [&](size_t count) {
    const LinearCode* linear = linear_part(given);
    return linear != nullptr ? linear->form().information() : first_message_positions(given, count);
  };
  return with_removal(Kind::shorten, arguments, first_of_message, given.shape().k - 1);
}

std::unique_ptr<Code> make_dual(Arguments& arguments) {
  const std::shared_ptr<const Code> given = inner_code(arguments);
  if (linear_part(*given) != as_linear(*given)) {
    arguments.refuse("code", "this code adds a fixed word to a linear one, so it has no dual; give the linear one");
  }
  if (as_linear(*given) == nullptr)
    arguments.refuse("code", "this {} code is not linear, or is too long for dense matrices", parameters_of(*given));
  const LinearCode& inner = *as_linear(*given);
  auto code = std::make_unique<LinearCode>(dual_form(inner.form()));
  // The dual of an MDS code is MDS.
  if (inner.distance().at_least() == inner.redundancy() + 1) code->set_distance({.exact = inner.shape().k + 1});
  look_for_distance(*code);
  return code;
}

}  // namespace

CodeFamily extend_family() {
  return {{.name = "extend",
           .summary = "A code with one more symbol, which makes the sum zero. An extended Hamming code is SECDED.",
           .parameters = {Parameter::code("code", "the inner code")},
           .example = R"({"type": "extend", "code": {"type": "hamming", "r": 3}})"},
          make_extended};
}

CodeFamily puncture_family() {
  return {{.name = "puncture",
           .summary = "A code with some positions left unsent. It has as many words as before.",
           .parameters = removal_parameters("how many of the last positions to remove; by default 1"),
           .example = R"({"type": "puncture", "code": "golay", "count": 2})"},
          make_punctured};
}

CodeFamily shorten_family() {
  return {
      {.name = "shorten",
       .summary = "The words that are zero at some positions, without those positions. A nonlinear code must be small "
                  "enough to list, and `count` takes its first positions.",
       .parameters = removal_parameters("how many of the first message positions to remove; by default 1"),
       .example = R"({"type": "shorten", "code": "golay", "count": 4})"},
      make_shortened};
}

CodeFamily dual_family() {
  return {{.name = "dual",
           .summary = "The words that are orthogonal to every word of a linear code.",
           .parameters = {Parameter::code("code", "the inner code")},
           .example = R"({"type": "dual", "code": {"type": "hamming", "r": 4}})"},
          make_dual};
}

}  // namespace fecsim
