// fecsim bounds: how many words a code of a given length and distance can have, or what distance one of a given size.
#include <bit>
#include <charconv>
#include <cmath>

#include "codes/bounds/hamming_space.hpp"
#include "codes/bounds/size_bounds.hpp"
#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/asymptotic_table.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/distance_bounds.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/results/asymptotic.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/output_file.hpp"
#include "sim/text/text.hpp"

namespace fecsim {
namespace {

constexpr size_t kMaxRows = 10000;
constexpr double kMaxWork = 2e11;  // in the units of `work_of`: under a minute

struct NamedBound {
  const char* name;
  Bound bound;
};
constexpr std::array<NamedBound, 8> kBounds{{
    {"gilbert", Bound::gilbert},
    {"singleton", Bound::singleton},
    {"plotkin", Bound::plotkin},
    {"hamming", Bound::hamming},
    {"elias", Bound::elias},
    {"johnson", Bound::johnson},
    {"lp", Bound::lp},
    {"grey", Bound::grey},
}};

struct Question {
  size_t q;
  size_t n;
  size_t d;
};

struct Answer {
  Question question;
  std::array<std::optional<mpz_class>, kBounds.size()> sizes;
  std::optional<size_t> griesmer;
  std::optional<size_t> varshamov;
  mpz_class at_least;
  mpz_class at_most;
};

bool limits_every_code(Bound bound) { return bound != Bound::gilbert && bound != Bound::grey; }

Answer answer_to(const Question& question) {
  const auto [q, n, d] = question;
  Answer answer{question, {}, griesmer_k(q, n, d), varshamov_k(q, n, d), {}, exact_power(q, n)};
  answer.at_least = exact_power(q, answer.varshamov.value_or(0));
  for (size_t i = 0; i < kBounds.size(); ++i) {
    const std::optional<mpz_class>& size = answer.sizes[i] = size_bound(kBounds[i].bound, q, n, d);
    if (size && kBounds[i].bound == Bound::gilbert) answer.at_least = std::max(answer.at_least, *size);
    if (size && limits_every_code(kBounds[i].bound)) answer.at_most = std::min(answer.at_most, *size);
  }
  return answer;
}

JsonOutput bounds_json(const Answer& answer) {
  JsonOutput object = JsonOutput::object();
  object.set("q", answer.question.q).set("n", answer.question.n).set("d", answer.question.d);
  for (size_t i = 0; i < kBounds.size(); ++i) object.set(kBounds[i].name, answer.sizes[i]);
  object.set("griesmer_k", answer.griesmer).set("varshamov_k", answer.varshamov);
  return object;
}

std::string size_or_dash(const std::optional<mpz_class>& number) { return number ? number->get_str() : "-"; }

std::string report(const Answer& answer) {
  const auto [q, n, d] = answer.question;
  std::vector<Cells> rows;
  for (size_t i = 0; i < kBounds.size(); ++i) {
    const auto [name, bound] = kBounds[i];
    if (!answer.sizes[i]) continue;
    rows.push_back(
        {name, bound == Bound::gilbert ? "lower" : "upper",
         size_or_dash(answer.sizes[i]) + (bound == Bound::grey ? ", only for codes closed under complement" : "")});
  }
  std::string text = fmt::format("q = {}, n = {}, d = {}: the largest code has at least {} and at most {} words\n", q,
                                 n, d, answer.at_least.get_str(), answer.at_most.get_str());
  if (answer.varshamov && answer.griesmer) {
    rows.push_back({"varshamov_k", "lower", fmt::format("{}, the dimension of a linear code", *answer.varshamov)});
    rows.push_back({"griesmer_k", "upper", fmt::format("{}, the dimension of a linear code", *answer.griesmer)});
    text += fmt::format("some linear code has k = {}, and no linear code has k > {}\n", *answer.varshamov,
                        std::min(*answer.griesmer, dimension_within(q, answer.at_most)));
  }
  return text + align_columns(rows, Align::left);
}

std::string table(const std::vector<Question>& questions) {
  std::vector<Cells> rows{{"n", "d", "at least", "at most"}};
  for (const NamedBound& bound : kBounds) rows.front().emplace_back(bound.name);
  rows.front().insert(rows.front().end(), {"varshamov_k", "griesmer_k", ""});
  for (const Question& question : questions) {
    const Answer answer = answer_to(question);
    Cells row{std::to_string(question.n), std::to_string(question.d), size_or_dash(answer.at_least),
              size_or_dash(answer.at_most)};
    for (const auto& size : answer.sizes) row.push_back(size_or_dash(size));
    row.insert(row.end(), {size_or_dash(answer.varshamov), size_or_dash(answer.griesmer), ""});
    rows.push_back(std::move(row));
  }
  return fmt::format(
      "words in the largest code, q = {}\n{}"
      "gilbert and varshamov_k are lower bounds, and the rest upper; _k is the dimension of a linear code\n"
      "grey is only for codes closed under complement\n",
      questions.front().q, align_columns(rows, Align::right));
}

// Reads 13, 8..16 or 3,5,7..9, and gives the numbers in rising order.
std::vector<size_t> read_numbers(const char* option, const std::string& text, size_t q) {
  const size_t most = longest_length(Bound::singleton, q);
  const auto read = [&](std::string_view digits) {
    size_t number = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (error == std::errc() && end == digits.data() + digits.size() && 1 <= number && number <= most) return number;
    throw InputError(option,
                     fmt::format("{} is not a whole number from 1 to {}, the longest length for q = {}; give one "
                                 "such as 13, a range such as 8..16, or a list such as 3,5,7",
                                 text::in_quotes(digits), most, q));
  };
  std::vector<char> wanted(most + 1);
  for (size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    const std::string_view item = std::string_view(text).substr(start, end - start);
    const size_t dots = item.find("..");
    const size_t first = read(item.substr(0, dots));
    const size_t last = dots == std::string_view::npos ? first : read(item.substr(dots + 2));
    if (first > last) throw InputError(option, fmt::format("the range {} is empty; write {}..{}", item, last, first));
    std::fill_n(&wanted[first], last - first + 1, 1);
  }
  std::vector<size_t> numbers;
  for (size_t number = 1; number <= most; ++number) {
    if (wanted[number] != 0) numbers.push_back(number);
  }
  return numbers;
}

// A rough measure: a ball takes n steps on numbers as long as a word, and the programme about n^4.
double work_of(size_t q, size_t n, bool with_lp = true) {
  const auto length = static_cast<double>(n);
  const double programme = with_lp && n <= longest_length(Bound::lp, q) ? (q == 2 ? 4 : 24) * std::pow(length, 4) : 0;
  return length * length * static_cast<double>(std::bit_width(q - 1)) + programme;
}

std::vector<Question> questions_of(size_t q, const std::vector<size_t>& lengths, const std::vector<size_t>& distances) {
  std::vector<Question> questions;
  double work = 0;
  for (const size_t n : lengths) {
    for (size_t i = 0; i < distances.size() && distances[i] <= n; ++i) {
      work += work_of(q, n);
      if (questions.size() == kMaxRows || work > kMaxWork) {
        refuse("this table is too large: it must end before n = {}, d = {}; ask for fewer lengths or distances", n,
               distances[i]);
      }
      questions.push_back({q, n, distances[i]});
    }
  }
  if (questions.empty()) {
    throw InputError("--d", fmt::format("the distance {} exceeds the length {}; give a d of at most n",
                                        distances.front(), lengths.back()));
  }
  return questions;
}

void tell_if_past_lp(size_t q, size_t n) {
  const size_t longest = longest_length(Bound::lp, q);
  if (n > longest) tell(fmt::format("lp is left out past n = {}, its limit for q = {}", longest, q));
}

void print_size_bounds(size_t q, const std::string& lengths_text, const std::string& distances_text, bool json) {
  const std::vector<size_t> lengths = read_numbers("--n", lengths_text, q);
  const std::vector<size_t> distances = read_numbers("--d", distances_text, q);
  const std::vector<Question> questions = questions_of(q, lengths, distances);
  if (json) {
    for (const Question& question : questions) print_line(bounds_json(answer_to(question)).text());
  } else {
    print(lengths.size() * distances.size() == 1 ? report(answer_to(questions.front())) : table(questions));
  }
  flush_output();
  tell_if_past_lp(q, lengths.back());
}

void print_distances(size_t q, const std::string& lengths_text, const std::string& dimensions_text, bool json) {
  constexpr double kTriesASearch = 10;
  const std::vector<size_t> lengths = read_numbers("--n", lengths_text, q);
  const std::vector<size_t> dimensions = read_numbers("--k", dimensions_text, q);
  std::vector<CodeSize> sizes;
  double work = 0;
  double work_with_lp = 0;
  for (const size_t n : lengths) {
    for (size_t i = 0; i < dimensions.size() && dimensions[i] <= n; ++i) {
      // Johnson's bound is tried at every distance.
      const double scan = q == 2 && is_cheap_to_search(Bound::johnson, q, n) ? static_cast<double>(n) / 4 : 0;
      work += (kTriesASearch + scan) * work_of(q, n, false);
      work_with_lp += kTriesASearch * work_of(q, n);
      if (sizes.size() == kMaxRows || work > kMaxWork) {
        refuse("this table is too large: it must end before n = {}, k = {}; ask for fewer lengths or dimensions", n,
               dimensions[i]);
      }
      sizes.push_back({q, n, dimensions[i]});
    }
  }
  if (sizes.empty()) {
    throw InputError("--k", fmt::format("the dimension {} exceeds the length {}; give a k of at most n",
                                        dimensions.front(), lengths.back()));
  }
  const bool with_lp = work_with_lp <= kMaxWork;
  print_distance_bounds(sizes, with_lp, json, lengths.size() * dimensions.size() > 1);
  flush_output();
  if (!with_lp) tell("lp is left out, since it would take too long for so many rows; ask for fewer");
  if (with_lp) tell_if_past_lp(q, lengths.back());
  if (q == 2 && !is_cheap_to_search(Bound::johnson, q, lengths.back()))
    tell(fmt::format("johnson is left out at n = {}, where it would take too long", lengths.back()));
}

void write_asymptotic(size_t q, const std::string& file, bool overwrite) {
  const OutputFile output(file, {});
  try {
    if (output.exists() && !overwrite) require_only_bounds(file);
  } catch (const InputError& error) {
    throw InputError(file, fmt::format("{}\nThe file is left alone. Choose another output with -o, or replace it with "
                                       "--overwrite.",
                                       error.what()));
  }
  output.replace(hdf5_image(lay_out_asymptotic(q)));
  tell(fmt::format("the curves are in {}", file));
}

void print_asymptotic(size_t q, bool json) {
  const Group results = lay_out_asymptotic(q);
  const std::span<const Group> alphabets = alphabets_of(results);
  if (!json) return print(asymptotic_table(alphabets));
  JsonOutput object = JsonOutput::object();
  object.set("q", q);
  for (const Dataset& dataset : alphabets.front().datasets) {
    object.set(dataset.name, dataset.values);
  }
  print_line(object.text());
}

}  // namespace

Exit bounds_command(const BoundsOptions& options) {
  const size_t q = options.q.value_or(2);
  if (options.output) {
    write_asymptotic(q, *options.output, options.overwrite);
  } else if (options.asymptotic) {
    print_asymptotic(q, options.json);
  } else if (options.lengths && options.distances) {
    print_size_bounds(q, *options.lengths, *options.distances, options.json);
  } else if (options.lengths && options.dimensions) {
    print_distances(q, *options.lengths, *options.dimensions, options.json);
  } else {
    refuse("give both --n and --d, or --n and --k, or --asymptotic; see fecsim bounds --help");
  }
  return Exit::done;
}

}  // namespace fecsim
