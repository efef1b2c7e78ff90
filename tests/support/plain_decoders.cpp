#include "tests/support/plain_decoders.hpp"

#include <map>
#include <set>

#include "codes/algebra/reed_muller.hpp"
#include "codes/analysis/orthogonal_checks.hpp"
#include "codes/combine/concatenation.hpp"
#include "codes/combine/gmd.hpp"
#include "codes/combine/product.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/soft/reliability.hpp"
#include "sim/text/json.hpp"

namespace fecsim::plain {
namespace {

bool is_erased(const Received& received, size_t position) {
  return std::ranges::binary_search(received.erasures, position);
}

// Keeps the first of the codewords on offer that is nearest in Euclidean distance.
struct NearestSoFar {
  const Received& received;
  size_t width;
  std::vector<float> sizes = reliabilities(received, width);
  std::optional<Word> nearest = {};
  float least = std::numeric_limits<float>::infinity();

  void offer(std::optional<Word> codeword) {
    if (!codeword) return;
    float discrepancy = 0;
    for (size_t bit = 0; bit < sizes.size(); ++bit) {
      if (bit_of(*codeword, width, bit) != bit_of(received.symbols, width, bit)) discrepancy += sizes[bit];
    }
    if (discrepancy >= least) return;
    least = discrepancy;
    nearest = std::move(codeword);
  }
};

std::optional<Word> chase(const Decoder& bounded, size_t width, size_t positions, const Received& received) {
  NearestSoFar best{received, width};
  const Positions order = least_first(best.sizes);
  Received tried{.symbols = received.symbols, .erasures = received.erasures};
  for (size_t pattern = 0; pattern >> positions == 0; ++pattern) {
    if (pattern > 0) {
      const size_t bit = order[std::countr_zero(pattern)];
      if (is_erased(received, bit / width)) continue;
      tried.symbols[bit / width] ^= Symbol{1} << (width - 1 - bit % width);
    }
    best.offer(bounded.decode(tried));
  }
  return best.nearest;
}

std::optional<Word> soft_gmd(const Decoder& bounded, size_t width, const Received& received) {
  if (received.soft.empty()) return bounded.decode(received);
  NearestSoFar best{received, width};
  std::vector<float> sizes(received.symbols.size());
  for (size_t i = 0; i < sizes.size(); ++i)
    sizes[i] = std::ranges::min(std::span(best.sizes).subspan(i * width, width));
  const Positions order = least_first(sizes);
  Received tried{.symbols = received.symbols, .erasures = received.erasures};
  for (size_t erased = 0, d = bounded.guarantee().d; erased < d; ++erased) {
    if (erased > 0) {
      const size_t next = order[erased - 1];
      if (!is_erased(tried, next)) tried.erasures.insert(std::ranges::lower_bound(tried.erasures, next), next);
      tried.symbols[next] = 0;
    }
    if ((d - erased) % 2 == 1) best.offer(bounded.decode(tried));
  }
  return best.nearest;
}

// Nothing on a tie. A subcube goes by the name of its least point.
std::optional<Symbol> coefficient_of(size_t monomial, WordView word, const Positions& erasures) {
  std::vector<int> votes(word.size());
  for (size_t x = 0; x < word.size(); ++x) {
    int& vote = votes[x & ~monomial];
    if ((x & monomial) == 0) vote = -1;
    if (word[x] != 0) vote = -vote;
  }
  for (const size_t x : erasures) votes[x & ~monomial] = 0;
  int lead = 0;
  for (const int vote : votes) lead += vote;
  return lead == 0 ? std::nullopt : std::optional<Symbol>(lead > 0);
}

std::optional<Word> reed(const ReedMullerCode& code, const Received& received) {
  Word codeword(code.shape().n);
  for (size_t degree = code.r() + 1; degree-- > 0;) {
    Word rest = received.symbols;
    code.field().add_multiple(rest, 1, codeword);
    for (const size_t monomial : code.form().information()) {
      if (static_cast<size_t>(std::popcount(monomial)) != degree) continue;
      const std::optional<Symbol> coefficient = coefficient_of(monomial, rest, received.erasures);
      if (!coefficient) return std::nullopt;
      for (size_t x = monomial; x < codeword.size(); x = (x + 1) | monomial) codeword[x] ^= *coefficient;
    }
  }
  return codeword;
}

std::optional<Symbol> majority_of(const Field& field, const Votes& estimates, const Received& received) {
  std::map<Symbol, size_t> votes;
  size_t cast = 0;
  for (const Vote& estimate : estimates) {
    if (std::ranges::any_of(estimate.positions, [&](size_t position) { return is_erased(received, position); }))
      continue;
    Symbol value = 0;
    for (size_t j = 0; j < estimate.positions.size(); ++j)
      value = field.add(value, field.multiply(estimate.factors[j], received.symbols[estimate.positions[j]]));
    ++votes[value];
    ++cast;
  }
  for (const auto& [value, count] : votes) {
    if (2 * count > cast) return value;
  }
  return std::nullopt;
}

std::optional<Word> threshold(const LinearCode& code, const std::vector<Votes>& by_symbol, const Received& received) {
  Word information;
  for (const Votes& estimates : by_symbol) {
    const std::optional<Symbol> winner = majority_of(code.field(), estimates, received);
    if (!winner) return std::nullopt;
    information.push_back(*winner);
  }
  return code.form().encode(information);
}

bool decode_line(const Decoder& decoder, const Positions& positions, Word& word, std::vector<bool>& erased) {
  Received line{pick(word, positions)};
  for (size_t i = 0; i < positions.size(); ++i) {
    if (erased[positions[i]]) line.erasures.push_back(i);
  }
  const std::optional<Word> codeword = decoder.decode(line);
  for (size_t i = 0; codeword && i < positions.size(); ++i) {
    word[positions[i]] = (*codeword)[i];
    erased[positions[i]] = false;
  }
  return codeword.has_value();
}

std::optional<Word> iterative(const Product& product, const Received& received) {
  const std::vector<Positions> rows = product.all_rows();
  const std::vector<Positions> columns = product.all_columns();
  Word word = received.symbols;
  std::vector<bool> erased(word.size());
  for (const size_t position : received.erasures) erased[position] = true;
  for (size_t pass = 0; pass < product.iterations; ++pass) {
    for (const Positions& row : rows) decode_line(product.rows.decoder(), row, word, erased);
    bool finished = true;
    for (const Positions& column : columns) finished &= decode_line(product.columns.decoder(), column, word, erased);
    for (const Positions& row : rows) finished &= weight(product.row_form().syndrome(pick(word, row))) == 0;
    if (finished) return word;
  }
  return std::nullopt;
}

// The `count` symbols from `first` on.
Received slice_of(const Received& received, size_t first, size_t count) {
  const size_t width = received.soft.size() / received.symbols.size();
  Received slice;
  append_to(slice.symbols, WordView(received.symbols).subspan(first, count));
  for (const size_t position : received.erasures) {
    if (position >= first && position < first + count) slice.erasures.push_back(position - first);
  }
  for (size_t bit = first * width; bit < (first + count) * width; ++bit) slice.soft.push_back(received.soft[bit]);
  return slice;
}

// Decodes an inner word in place, and says how reliable it is.
float decode_inner_word(const Decoder& decoder, Received& part) {
  const Received given = part;
  if (decoder.traits().input == Input::signs) part.soft.clear();
  const std::optional<Word> word = decoder.decode(part);
  if (!word) return given.soft.empty() ? 0 : kMarginOfFailure;
  part.symbols = *word;
  if (given.soft.empty()) {
    const size_t d = std::max<size_t>(least_uncovered(decoder.guarantee()), 1);
    return static_cast<float>(d - std::min(d, 2 * count_errors(given, *word) + given.erasures.size()));
  }
  std::vector<float> agreements = given.soft;
  for (size_t bit = 0; bit < agreements.size(); ++bit) {
    if (bit_of(*word, agreements.size() / word->size(), bit)) agreements[bit] = -agreements[bit];
  }
  return least_margin(agreements, std::max<size_t>(decoder.guarantee().d, 1));
}

std::optional<Word> best_of_erasure_trials(const Decoder& decoder, WordView word, WordView reliabilities) {
  std::set<Symbol> levels(reliabilities.begin(), reliabilities.end());
  levels.erase(std::prev(levels.end()));  // nothing would be left
  if (weight(reliabilities) > 0) levels.insert(0);
  std::optional<Word> best;
  size_t least = SIZE_MAX;
  for (const Symbol level : levels) {
    Received trial{Word(word.begin(), word.end())};
    for (size_t i = 0; i < word.size(); ++i) {
      if (reliabilities[i] > level) continue;
      trial.symbols[i] = 0;
      trial.erasures.push_back(i);
    }
    std::optional<Word> result = decoder.decode(trial);
    if (!result) continue;
    size_t cost = 0;
    for (size_t i = 0; i < word.size(); ++i) cost += (*result)[i] != word[i] ? reliabilities[i] : 0;
    if (cost < least) best = std::move(result);
    least = std::min(least, cost);
  }
  return best;
}

Regrouping to_outer(const Concatenation& parts) {
  return Regrouping::between(parts.inner_code(0).shape().message_q, parts.stream().shape().q).value();
}

Word encode_stream(const Concatenation& parts, WordView stream) {
  const Word messages = to_outer(parts).inverse().apply(stream);
  const size_t k = messages.size() / parts.blocks();
  Word word;
  for (size_t i = 0; i < parts.blocks(); ++i)
    append_to(word, parts.inner_code(i).encode(WordView(messages).subspan(i * k, k)));
  return word;
}

Word read_stream(const Concatenation& parts, WordView word) {
  const size_t n = parts.block_length();
  Word messages;
  for (size_t i = 0; i < parts.blocks(); ++i)
    append_to(messages, parts.inner_code(i).message_of(word.subspan(i * n, n)));
  return to_outer(parts).apply(messages);
}

Regrouping to_message(const Concatenation& parts) {
  return Regrouping::between(parts.stream().shape().message_q, parts.shape().message_q).value();
}

Word encode_product(const Product& product, WordView message) {
  const SystematicForm& across = product.row_form();
  const SystematicForm& down = product.column_form();
  const size_t k = across.information().size();
  Word word(across.n() * down.n());
  for (size_t i = 0; i * k < message.size(); ++i)
    std::ranges::copy(across.encode(message.subspan(i * k, k)), &word[down.information()[i] * across.n()]);
  for (const Positions& positions : product.all_columns()) {
    const Word full = down.encode(pick(pick(word, positions), down.information()));
    for (size_t i = 0; i < full.size(); ++i) word[positions[i]] = full[i];
  }
  return word;
}

std::optional<Word> gmd(const Concatenation& parts, const InnerDecoders& inner, const Decoder& outer,
                        const Received& received) {
  Word decoded;
  std::vector<float> by_block;
  for (size_t block = 0, n = parts.block_length(); block < parts.blocks(); ++block) {
    Received part = slice_of(received, block * n, n);
    by_block.push_back(decode_inner_word(inner[block], part));
    append_to(decoded, part.symbols);
  }
  Word stream = read_stream(parts, decoded);
  std::vector<float> by_symbol;
  for (size_t i = 0; i < stream.size(); ++i) {
    const auto [first, end] = parts.pieces_under(i);
    by_symbol.push_back(std::ranges::min(std::span(by_block).subspan(first, end - first)));
  }
  const Word levels = received.soft.empty() ? Word(by_symbol.begin(), by_symbol.end()) : levels_of(by_symbol);
  for (size_t i = 0; i < parts.depth(); ++i) {
    const Positions& places = parts.interleaving().places_of(i);
    const std::optional<Word> word = best_of_erasure_trials(outer, pick(stream, places), pick(levels, places));
    if (!word) return std::nullopt;
    for (size_t j = 0; j < places.size(); ++j) stream[places[j]] = (*word)[j];
  }
  return encode_stream(parts, stream);
}

PlainForm form_named(const std::string& name, const Code& code, size_t positions) {
  if (name == "iterative") return [&code](const Received& received) { return iterative(*as_product(code), received); };
  if (name == "majority") {
    if (const auto* own = dynamic_cast<const ReedMullerCode*>(&code); own != nullptr && code.shape().q == 2)
      return [own](const Received& received) { return reed(*own, received); };
    return [&code, estimates = orthogonal_estimates(*as_linear(code))](const Received& received) {
      return threshold(*as_linear(code), estimates, received);
    };
  }
  if (const auto* concatenated = dynamic_cast<const ConcatenatedCode*>(&code); concatenated && name == "gmd") {
    const Concatenation& parts = concatenated->concatenation();
    return [&parts, inner = InnerDecoders(parts), outer = parts.outer().decoder()](const Received& received) {
      return gmd(parts, inner, *outer, received);
    };
  }
  if (name != "chase" && name != "gmd") return {};
  const std::shared_ptr<const Decoder> bounded = bounded_decoder(code);
  const size_t width = code.shape().width();
  if (name == "gmd") return [=](const Received& received) { return soft_gmd(*bounded, width, received); };
  return [=](const Received& received) { return chase(*bounded, width, positions, received); };
}

}  // namespace
}  // namespace fecsim::plain

namespace fecsim {

Word plain_encoding(const Code& code, WordView message) {
  if (const auto* concatenated = dynamic_cast<const ConcatenatedCode*>(&code)) {
    const Concatenation& parts = concatenated->concatenation();
    return plain::encode_stream(parts,
                                plain_encoding(parts.stream(), plain::to_message(parts).inverse().apply(message)));
  }
  if (const Product* product = as_product(code)) return plain::encode_product(*product, message);
  const Wrapper* wrapper = code.wrapper();
  if (wrapper == nullptr || wrapper->positions() == nullptr || wrapper->as_sent() != nullptr)
    return code.encode(message);
  const size_t k = wrapper->inner().shape().trial_message_length();
  Word words;
  for (size_t first = 0; first < message.size(); first += k)
    append_to(words, plain_encoding(wrapper->inner(), message.subspan(first, k)));
  return pick(words, wrapper->positions()->sent());
}

Word plain_reading(const Code& code, WordView word) {
  if (const auto* concatenated = dynamic_cast<const ConcatenatedCode*>(&code)) {
    const Concatenation& parts = concatenated->concatenation();
    return plain::to_message(parts).apply(plain_reading(parts.stream(), plain::read_stream(parts, word)));
  }
  const Wrapper* wrapper = code.wrapper();
  if (wrapper == nullptr || !wrapper->only_reorders()) return code.message_of(word);
  Word message;
  for (size_t i = 0; i < wrapper->positions()->words(); ++i)
    append_to(message, plain_reading(wrapper->inner(), pick(word, wrapper->positions()->places_of(i))));
  return message;
}

PlainForm plain_form_of(const std::string& name, const Code& code, const Decoder& decoder, size_t positions) {
  if (dynamic_cast<const InPlaceDecoder*>(&decoder) == nullptr) return {};
  const Code* as_sent = code.wrapper() != nullptr ? code.wrapper()->as_sent() : nullptr;
  return plain::form_named(name, as_sent != nullptr ? *as_sent : code, positions);
}

PlainForm plain_form_of(const Codec& codec) {
  const text::Json json = text::parse_json(codec.json);
  const size_t positions =
      codec.decoder_name == "chase" ? std::stoul(text::to_text(*json.find("decoder")->find("positions"))) : 0;
  return plain_form_of(codec.decoder_name, *codec.code, *codec.decoder, positions);
}

}  // namespace fecsim
