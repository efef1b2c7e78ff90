#include "sim/cli/published.hpp"

#include <cmath>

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
bool is_rate_name(std::string_view name) { return !is_axis_name(name) && name != "label"; }

std::string meaning_of(std::string name) {
  static const std::map<std::string, Cells> spellings{
      {"ebn0_db", {"ebn0", "ebno", "ebovern0"}},
      {"esn0_db", {"esn0", "esno", "esovern0"}},
      {"p", {"p", "ep"}},
      {"x", {"x"}},
      {"label", {"label"}},
      {"ber", {"ber", "biterrorrate", "pb"}},
      {"ser", {"ser", "symbolerrorrate"}},
      {"fer", {"fer", "bler", "per", "frameerrorrate", "blockerrorrate", "packeterrorrate"}},
      {"wer", {"wer", "cer", "worderrorrate", "codeworderrorrate"}},
      {"uer", {"uer"}}};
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
  std::ranges::replace_if(
      words, [](char sign) { return text::CharacterSet("_,;:()[]=").has(sign); }, ' ');
  Cells meanings;
  for (std::string_view rest = words; !rest.empty();) {
    const std::string word(text::take_until(' ', rest));
    const std::string meaning = word == "per" ? "" : meaning_of(word);
    if (word.size() > 2 && !meaning.empty() && meaning != "label" && std::ranges::count(meanings, meaning) == 0)
      meanings.push_back(meaning);
  }
  return meanings;
}

// A name alone comes before one with more words, of which there may be only one.
Meanings meanings_of(const Cells& names) {
  Meanings exact;
  Meanings loose;
  for (size_t i = 0; i < names.size(); ++i) {
    if (const std::string meaning = meaning_of(names[i]); !meaning.empty()) exact.emplace(meaning, i);
  }
  for (size_t i = 0; i < names.size(); ++i) {
    const Cells within = meanings_within(names[i]);
    if (within.size() == 1 && !exact.contains(within[0]) && !loose.emplace(within[0], i).second) {
      refuse("both {} and {} could be the {}; keep one", text::in_quotes(names[loose[within[0]]]),
             text::in_quotes(names[i]), within[0]);
    }
  }
  exact.merge(loose);
  for (const auto& [meaning, i] : exact) {
    if (names[i].find('%') != std::string::npos || names[i].find("lin") != std::string::npos ||
        (is_rate_name(meaning) && names[i].find("db") != std::string::npos))
      refuse("{} is in another unit; give signal-to-noise ratios in dB, and rates from 0 to 1",
             text::in_quotes(names[i]));
  }
  return exact;
}

// The nearest line that names a column which is known. With two columns, a title may say what they are.
Meanings header_of(const text::Table& table, size_t columns) {
  Meanings meanings;
  for (const text::Heading& heading : table.headings()) {
    const Cells names = table.names_in(heading, columns);
    const bool is_delimited =
        text::delimiter_of(heading.text) == text::delimiter_of(table[0]) && text::delimiter_of(heading.text) != ' ';
    const Cells spoken_of = meanings_within(text::lower_case(heading.text));
    text::at_line(heading.line, [&] {
      if (names.size() == columns || (is_delimited && names.size() > columns && !heading.is_comment))
        meanings = meanings_of(names);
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

// What a terminal would show in the end, less the rows of points that were still running. Of AFF3CT's output, only the
// table is left.
std::string final_rows(const std::string& printed, std::string& title) {
  const bool is_aff3ct = printed.find("||") != std::string::npos && printed.find("FRA") != std::string::npos;
  const bool overwrites = printed.find('\n') != std::string::npos;
  std::string kept;
  for (std::string_view rest = printed; !rest.empty(); kept += '\n') {
    std::string line(text::take_until('\n', rest));
    if (line.ends_with('\r') && (!rest.empty() || printed.ends_with('\n'))) line.erase(line.find_last_not_of('\r') + 1);
    if (overwrites) line.erase(0, line.rfind('\r') + 1);
    for (size_t colour = 0; (colour = line.find("\x1b[", colour)) != std::string::npos;)
      line.erase(colour, line.find_first_not_of("0123456789;", colour + 2) + 1 - colour);
    const bool is_running = line.find('|') != std::string::npos &&
                            (text::trimmed(line).ends_with('*') || line.find("iter:") != std::string::npos);
    if (line.starts_with("title=")) {
      title = line.substr(6);
    } else if (!is_running && (!is_aff3ct || line.find("||") != std::string::npos)) {
      kept += line;
    }
  }
  return kept;
}

double value_in(const Cells& cells, size_t column, bool is_rate) {
  if (column >= cells.size() || cells[column].empty() || text::lower_case(cells[column]) == "nan") return NAN;
  const std::optional<double> value = text::real_in(cells[column]);
  if (!value) text::refuse_cell(cells[column], column, "should be a number");
  if (is_rate && (*value < 0 || *value > 1)) refuse("{} is no rate, since those run from 0 to 1", *value);
  return *value;
}

}  // namespace

std::vector<PublishedCurve> published_curves(std::string bytes) {
  constexpr size_t kMostCurves = 1000;
  std::string title;
  const text::Table table(
      text::table_text(text::is_npy(bytes) ? std::move(bytes) : final_rows(text::decoded(bytes), title)));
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
  const auto axis = std::ranges::find_if(meanings, [](const auto& meaning) { return is_axis_name(meaning.first); });
  table.for_each_row([&](size_t, std::string_view row) {
    Cells cells = text::cells_of(row);
    cells.resize(std::max(cells.size(), meanings.contains("label") ? meanings.at("label") + 1 : 0));
    const std::string& label = meanings.contains("label") ? cells[meanings.at("label")] : title;
    auto curve = std::ranges::find(curves, label, &PublishedCurve::label);
    if (curves.size() == kMostCurves) refuse("there are {} labels or more; keep fewer", kMostCurves);
    if (curve == curves.end()) curve = curves.insert(curve, {label});
    // A simulator prints a point again as it goes on.
    const bool is_again = text::delimiter_of(row) == '|' && axis != meanings.end() && !curve->columns.empty() &&
                          curve->columns[axis->first].back() == value_in(cells, axis->second, false);
    for (const auto& [name, column] : meanings) {
      if (name == "label") continue;
      if (is_again) curve->columns[name].pop_back();
      curve->columns[name].push_back(value_in(cells, column, is_rate_name(name)));
    }
  });
  return curves;
}

}  // namespace fecsim
