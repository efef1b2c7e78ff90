// A code from the user's own list of words.
#include <map>

#include "codes/core/family.hpp"
#include "codes/families/declared_distance.hpp"
#include "codes/families/listed_code.hpp"

namespace fecsim {
namespace {

void check_words(const Arguments& arguments, const Matrix& words, size_t q) {
  if (words.rows() < 2) arguments.refuse("words", "one word carries no message; list at least two");
  if (words.columns() > kMaxLength)
    arguments.refuse("words", "{} symbols a word are too many; the longest code has {}", words.columns(), kMaxLength);
  if (words.rows() * words.columns() > kMostListedSymbols) {
    arguments.refuse("words", "{} words of length {} are too many; a list holds at most {} symbols", words.rows(),
                     words.columns(), kMostListedSymbols);
  }
  std::map<Word, size_t> first_seen;
  for (size_t i = 0; i < words.rows(); ++i) {
    if (const Symbol largest = std::ranges::max(words[i]); largest >= q) {
      arguments.refuse("words", R"(word {} (counted from 0) has the symbol {}, but q is {}; set "q" to at least {})", i,
                       largest, q, largest + 1);
    }
    const auto [first, is_new] = first_seen.emplace(Word(words[i].begin(), words[i].end()), i);
    if (!is_new) arguments.refuse("words", "words {} and {} (counted from 0) are the same; keep one", first->second, i);
  }
}

std::unique_ptr<Code> make_explicit(Arguments& arguments) {
  const size_t q = arguments.count("q");
  const Matrix& words = arguments.matrix("words");
  check_words(arguments, words, q);
  return listed_code(q, words, distance_from(arguments, listed_distance_range(q, words)));
}

}  // namespace

CodeFamily explicit_family() {
  return {{.name = "explicit",
           .summary = "Any list of words. A message is a word's place in the list, as k digits if there are q^k words.",
           .parameters = {Parameter::matrix("words", "distinct words of one length"),
                          Parameter::integer("q", "alphabet size", 2, Field::kMaxSize).defaults_to(2),
                          declared_distance_parameter()},
           .example = R"({"type": "explicit", "words": ["00000", "11100", "00111", "11011"]})"},
          make_explicit};
}

}  // namespace fecsim
