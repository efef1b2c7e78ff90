#include "sim/cli/published.hpp"

#include <boost/algorithm/string.hpp>
#include <cmath>
#include <set>

#include "sim/text/npy.hpp"
#include "sim/text/table.hpp"
#include "sim/text/text.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

using text::Cells;

// Each column that is understood, and its place.
using Meanings = std::map<std::string, size_t>;

bool is_axis_name(std::string_view name) {
  return name == "ebn0_db" || name == "esn0_db" || name == "p" || name == "x";
}
bool is_text_name(std::string_view name) { return name == "label" || name == "x_name"; }
bool is_rate_name(std::string_view name) { return !is_axis_name(name) && !is_text_name(name); }

// Without LaTeX's fonts, and with a rate's name as one word.
std::string in_short(std::string words) {
  constexpr std::pair<const char*, const char*> kForms[] = {{"\u2080", "0"},
                                                            {"\\mathrm", ""},
                                                            {"\\text", ""},
                                                            {"\\rm", ""},
                                                            {" / ", "/"},
                                                            {"-error", " error"},
                                                            {" error rate", "errorrate"},
                                                            {"e_b/", "eb/"},
                                                            {"e_s/", "es/"},
                                                            {"/n_", "/n"}};
  for (const auto& [form, plain] : kForms) boost::replace_all(words, form, plain);
  return words;
}

std::string meaning_of(std::string name) {
  static const std::map<std::string, Cells> spellings{
      {"ebn0_db", {"ebn0", "ebno", "ebovern0"}},
      {"esn0_db", {"esn0", "esno", "esovern0"}},
      {"p", {"p", "ep"}},
      {"x", {"x"}},
      {"label", {"label"}},
      {"x_name", {"xname"}},
      {"ber", {"ber", "biterrorrate", "pb"}},
      {"ser", {"ser", "symbolerrorrate"}},
      {"fer", {"fer", "bler", "per", "frameerrorrate", "blockerrorrate", "packeterrorrate"}},
      {"wer", {"wer", "cer", "worderrorrate", "codeworderrorrate"}},
      {"uer", {"uer"}}};
  name = in_short(name);
  std::erase_if(name, [](char sign) { return !text::is_letter(sign) && !text::is_digit(sign); });
  for (const auto& [meaning, words] : spellings) {
    for (const std::string& word : words) {
      if (name == word || name == word + "db" || name == word + "indb") return meaning;
    }
  }
  return "";
}

// What the words of a title or a longer name speak of, as in "BER against Es/N0" or "ber_coded".
Cells meanings_within(std::string words) {
  words = in_short(words);
  std::ranges::replace_if(
      words, [](char sign) { return text::CharacterSet("_,;:()[]=").has(sign); }, ' ');
  Cells meanings;
  for (std::string_view rest = words; !rest.empty();) {
    const std::string word(text::take_until(' ', rest));
    const std::string meaning = word == "per" ? "" : meaning_of(word);
    if (word.size() > 2 && !meaning.empty() && !is_text_name(meaning) && std::ranges::count(meanings, meaning) == 0)
      meanings.push_back(meaning);
  }
  return meanings;
}

// A name alone comes before one with more words, of which there may be only one.
Meanings meanings_of(const Cells& names) {
  Meanings exact;
  Meanings loose;
  for (size_t i = 0; i < names.size(); ++i) {
    const std::string meaning = meaning_of(names[i]);
    if (!meaning.empty() && !exact.emplace(meaning, i).second && names[exact[meaning]] == names[i])
      refuse("two columns are called {}; keep one", text::in_quotes(names[i]));
  }
  for (size_t i = 0; i < names.size(); ++i) {
    const Cells within = meanings_within(names[i]);
    if (within.size() == 1 && !exact.contains(within[0]) && !loose.emplace(within[0], i).second) {
      refuse("both {} and {} could be the {}; keep one", text::in_quotes(names[loose[within[0]]]),
             text::in_quotes(names[i]), within[0]);
    }
  }
  exact.merge(loose);
  const auto snr = std::ranges::find_if(names, [](const std::string& name) { return name.starts_with("snr"); });
  if (snr != names.end() && !exact.empty()) exact.emplace("x", snr - names.begin());
  for (const auto& [meaning, i] : exact) {
    if (names[i].find('%') != std::string::npos || names[i].find("lin") != std::string::npos ||
        (is_rate_name(meaning) && names[i].find("db") != std::string::npos))
      refuse("{} is in another unit; give signal-to-noise ratios in dB, and rates from 0 to 1",
             text::in_quotes(names[i]));
  }
  return exact;
}

// What a line calls each column, or nothing if it is no header.
Cells header_in(const text::Table& table, const text::Heading& heading, size_t columns) {
  Cells names = table.names_in(heading, columns);
  const char delimiter = text::delimiter_of(heading.text);
  const Cells of_titles{"vs", "vs.", "versus", "against"};
  if (delimiter == ' ' && std::ranges::find_first_of(names, of_titles) != names.end()) return {};
  // pandas prints no name above its index.
  if (delimiter == ' ' && columns > 2 && names.size() + 1 == columns && text::counts_up(table.first_column()))
    names.insert(names.begin(), "");
  const bool is_delimited = delimiter != ' ' && delimiter == text::delimiter_of(table[0]) && !heading.is_comment;
  return names.size() == columns || (is_delimited && names.size() > columns) ? names : Cells();
}

// The nearest line that names a column which is known. With two columns, a title may say what they are.
Meanings header_of(const text::Table& table, size_t columns) {
  Meanings meanings;
  for (const text::Heading& heading : table.headings()) {
    text::at_line(heading.line, [&] {
      const Cells names = header_in(table, heading, columns);
      const Cells percent{"%", "(%)", "[%]"};
      if (!heading.is_comment && std::ranges::find_first_of(names, percent) != names.end())
        refuse("% is another unit; give rates from 0 to 1");
      meanings = meanings_of(names);
      if (columns == 2 && meanings.size() == 1 && text::delimiter_of(heading.text) == ' ' &&
          is_rate_name(meanings.begin()->first) && meanings.begin()->second == 0)
        refuse("this could be a title, or say that the rates come first; give a header such as x,FER or FER,x");
      const Cells spoken_of = meanings_within(text::lower_case(heading.text));
      if (!meanings.empty() || spoken_of.empty()) return;
      for (const std::string& meaning : spoken_of) meanings.emplace(meaning, is_axis_name(meaning) ? 0 : 1);
      const auto axes = std::ranges::count_if(spoken_of, is_axis_name);
      if (columns != 2 || axes > 1 || std::ssize(spoken_of) - axes > 1)
        refuse(
            "cannot tell which column each of these names; give a header such as EbN0,BER,FER, with a name for each of "
            "the {}",
            columns);
    });
    if (!meanings.empty()) break;
  }
  return meanings;
}

// The first column that is left is the axis, and a lone second the rate.
Meanings with_unnamed(Meanings meanings, const text::Table& table, size_t columns) {
  Positions left = complement({}, columns);
  for (const auto& meaning : meanings) std::erase(left, meaning.second);
  const auto has = [&](const auto& is_kind) {
    return std::ranges::any_of(meanings, [&](const auto& meaning) { return is_kind(meaning.first); });
  };
  if (!has(is_axis_name) && !left.empty()) {
    // SNRs too may run 0, 1, 2, so only a second column that could be the axis casts doubt.
    if (has(is_rate_name) && left.size() > 1 && left[0] == 0 && left[1] == 1 && text::counts_up(table.first_column()))
      refuse("the axis could be the first column, or the second beside an index; name it Eb/N0, Es/N0, p or x");
    meanings["x"] = left[0];
    left.erase(left.begin());
  }
  if (!has(is_rate_name) && left.size() != 1)
    refuse("cannot tell which column is the rate; give two columns, or a header such as EbN0,BER,FER");
  if (!has(is_rate_name)) meanings["rate"] = left[0];
  if (meanings.contains("x") &&
      std::ranges::count_if(meanings, [](const auto& meaning) { return is_axis_name(meaning.first); }) > 1)
    meanings.erase("x");
  return meanings;
}

bool is_aff3ct(const std::string& printed) { return boost::contains(printed, "||") && boost::contains(printed, "FRA"); }

// What a terminal would show in the end, less the rows of points that were still running. Of AFF3CT's output and
// Sionna's, only the table is left.
std::string final_rows(const std::string& printed, std::string& title) {
  const char* const rule = is_aff3ct(printed) ? "||" : boost::contains(printed, "| runtime [s] |") ? " | " : "";
  const bool overwrites = printed.find('\n') != std::string::npos;
  std::string kept;
  for (std::string_view rest = printed; !rest.empty(); kept += '\n') {
    std::string line(text::take_until('\n', rest));
    if (line.ends_with('\r') && (!rest.empty() || printed.ends_with('\n'))) line.erase(line.find_last_not_of('\r') + 1);
    if (overwrites) line.erase(0, line.rfind('\r') + 1);
    for (size_t colour = 0; (colour = line.find("\x1b[", colour)) != std::string::npos;)
      line.erase(colour, std::min(line.find_first_not_of("0123456789;", colour + 2), line.size()) + 1 - colour);
    const bool is_running = line.find('|') != std::string::npos &&
                            (text::trimmed(line).ends_with('*') || line.find("iter:") != std::string::npos);
    // AFF3CT marks a point that was interrupted.
    if (*rule != 0 && text::trimmed(line).ends_with(" x")) line.erase(line.rfind('x'));
    if (line.starts_with("title=")) {
      title = line.substr(6);
    } else if (!is_running && boost::contains(line, rule)) {
      kept += line;
    }
  }
  return kept;
}

double value_in(const Cells& cells, size_t column, bool is_rate) {
  const Cells missing{"", "-", "--", "nan", "na", "n/a"};
  if (column >= cells.size() || std::ranges::count(missing, text::lower_case(cells[column])) > 0) return NAN;
  const std::optional<double> value = text::real_in(cells[column]);
  if (!value) text::refuse_cell(cells[column], column, "should be a number");
  if (is_rate && (*value < 0 || *value > 1)) refuse("{} is no rate, since those run from 0 to 1", *value);
  return *value;
}

}  // namespace

std::vector<PublishedCurve> published_curves(std::string bytes) {
  constexpr size_t kMostCurves = 1000;
  std::string title;
  const std::string printed = text::is_npy(bytes) ? "" : text::decoded(bytes);
  const text::Table table(text::table_text(printed.empty() ? std::move(bytes) : final_rows(printed, title)));
  size_t columns = 0;
  table.for_each_row([&](size_t row, std::string_view text) {
    // Only a delimiter shows which cells of a short row are empty.
    const size_t cells = text::cells_of(text).size();
    if (row > 0 && (text::delimiter_of(table[0]) == ' ' || table.headings().empty()))
      table.require_width(row, cells, columns);
    columns = std::max(columns, cells);
  });
  const Meanings meanings = with_unnamed(header_of(table, columns), table, columns);
  // pandas heads two columns that have no names with 0,1.
  if (table.is_bare() && table.headings().empty() && table.size() > 1 && text::cells_of(table[0]) == Cells{"0", "1"})
    refuse(
        "line {}: this could number the columns, or be a point; start it with # for the one, and write 0,1.0 for the "
        "other",
        table.line(0));

  std::vector<PublishedCurve> curves;
  std::set<std::pair<std::string, double>> places;
  std::pair<std::string, double> last{"", NAN};
  const bool prints_again = is_aff3ct(printed);  // a point, as it goes on
  const auto axis = std::ranges::find_if(meanings, [](const auto& meaning) { return is_axis_name(meaning.first); });
  table.for_each_row([&](size_t, std::string_view row) {
    const Cells cells = text::cells_of(row);
    const auto text_of = [&](const char* name, const std::string& otherwise) {
      return meanings.contains(name) && meanings.at(name) < cells.size() ? cells[meanings.at(name)] : otherwise;
    };
    const std::string label = text_of("label", title);
    auto curve = std::ranges::find(curves, label, &PublishedCurve::label);
    if (curves.size() == kMostCurves) refuse("there are {} labels or more; keep fewer", kMostCurves);
    if (curve == curves.end()) curve = curves.insert(curve, {label});
    const double x = axis == meanings.end() ? NAN : value_in(cells, axis->second, false);
    const bool is_again = prints_again && std::exchange(last, {label, x}) == std::pair{label, x};
    if (!is_again && !std::isnan(x) && !places.emplace(label, x).second && columns > 2)
      refuse(R"(there is a point at {} already; give each curve its own file, or its name in a column "label")", x);
    // fecsim's own tables say what x is.
    const std::string x_name = text_of("x_name", "x");
    if (meanings.contains("x") && !curve->columns.empty() && !curve->columns.contains(x_name))
      refuse("this curve had another x_name above; give each its own label");
    for (const auto& [name, column] : meanings) {
      if (is_text_name(name)) continue;
      std::vector<double>& values = curve->columns[name == "x" ? x_name : name];
      if (is_again) values.pop_back();
      values.push_back(value_in(cells, column, is_rate_name(name)));
    }
  });
  return curves;
}

}  // namespace fecsim
