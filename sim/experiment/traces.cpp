#include "sim/experiment/traces.hpp"

#include "codes/core/remark.hpp"
#include "sim/experiment/tables.hpp"
#include "sim/text/arrivals.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/pattern.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::experiment {
namespace {

// What a table holds is judged by about so many of its first cells.
constexpr size_t kSampledCells = 2000;

Cells names_of_marks() { return {"error", "errors", "err", "lost", "loss"}; }

// Such as seq, rtp.seq, icmp_seq and Sequence Number, but not seq1.
bool names_counter(const std::string& name) {
  return (name.find("seq") != std::string::npos && !is_digit(name.back())) || name == "sn" || name == "psn";
}

// No run of marks has another digit than 0 and 1.
bool are_mostly_numbers(const Cells& cells) {
  const auto is_no_marks = [](const std::string& cell) {
    return !CharacterSet("01").covers(std::to_string(integer_in(cell).value_or(0)));
  };
  return cells.size() > 2 && 2 * std::ranges::count_if(cells, is_no_marks) > std::ssize(cells);
}

bool are_like_a_counter(const Cells& cells) {
  size_t ones = 0;
  for (size_t i = 1; i < cells.size(); ++i)
    ones += integer_in(cells[i]) == integer_in(cells[i - 1]).value_or(-2) + 1 ? 1 : 0;
  return 4 * ones > cells.size() && are_mostly_numbers(cells);
}

bool rise_without_leading_zeros(const Cells& cells) {
  int64_t before = -1;
  return cells.size() > 2 && std::ranges::all_of(cells, [&](const std::string& cell) {
           const int64_t number = integer_in(cell).value_or(-1);
           return std::to_string(number) == cell && number > std::exchange(before, number);
         });
}

struct FirstCells {
  Cells all;
  std::vector<Cells> columns;
};

FirstCells first_cells(const Table& table) {
  FirstCells first;
  for (size_t row = 0; row < table.size() && first.all.size() < kSampledCells; ++row) {
    at_line(table.line(row), [&] {
      const Cells cells = cells_of(table[row], kSampledCells);
      first.columns.resize(std::max(first.columns.size(), cells.size()));
      for (size_t i = 0; i < cells.size(); ++i) first.columns[i].push_back(cells[i]);
      first.all.insert(first.all.end(), cells.begin(), cells.end());
    });
  }
  return first;
}

// Of one column, or of all cells, row after row.
Integers sequence_numbers(const Table& table, std::optional<size_t> column) {
  Integers numbers;
  table.for_each_row([&](size_t, std::string_view row) {
    const Cells cells =
        CharacterSet(kDigits).covers(row) ? Cells{std::string(row)} : cells_of(row, column.value_or(SIZE_MAX));
    for (size_t i = column.value_or(0); i <= column.value_or(cells.size() - 1); ++i) {
      const std::string_view cell = i < cells.size() ? cells[i] : std::string_view();
      const std::optional<Symbol> number = symbol_in(cell);
      if (!number) refuse_cell(cell, i, "a sequence number is a whole number below 2^32", "its sequence number");
      numbers.push_back(*number);
    }
  });
  return numbers;
}

// A column is known by its name, or else by counting up with gaps, which the index of the rows does not have.
std::optional<Integers> sequence_numbers_in(const Table& table, const FirstCells& first) {
  const size_t width = first.columns.size();
  Cells names = table.headings().empty() ? Cells() : table.names_in(table.headings()[0], width);
  if (names.size() != width) names.clear();
  if (const Cells of_marks = names_of_marks(); std::ranges::find_first_of(names, of_marks) != names.end()) return {};
  const bool is_list = width == 1 || table.size() == 1 || (names.empty() && are_like_a_counter(first.all));
  if (is_list) return are_mostly_numbers(first.all) ? std::optional(sequence_numbers(table, {})) : std::nullopt;

  // Words set apart by blanks may well be a title.
  const bool is_named = std::ranges::any_of(names, names_counter) &&
                        (delimiter_of(table.headings()[0].text) != ' ' || are_mostly_numbers(first.all));
  std::vector<Integers> found;
  for (size_t i = 0; i < width; ++i) {
    if (!(is_named ? names_counter(names[i]) : are_like_a_counter(first.columns[i]))) continue;
    Integers numbers = sequence_numbers(table, i);
    const auto is_gap = [](int64_t one, int64_t next) { return next != one + 1; };
    if (is_named || std::ranges::adjacent_find(numbers, is_gap) != numbers.end()) found.push_back(std::move(numbers));
  }
  if (found.size() == 1) return std::move(found[0]);
  if (found.empty() && !are_mostly_numbers(first.all)) return {};
  refuse(R"(which of these columns is the trace? In a header, call one alone "seq" if it has the sequence numbers )"
         R"(that arrived, or "error" if it has marks)");
}

RecordedTrace trace_of_packets(Integers numbers) {
  const size_t count = numbers.size();
  Arrivals arrivals = arrivals_of(std::move(numbers));
  const size_t arrived = count - arrivals.repeats;
  const size_t sent = arrivals.marks.size();
  if (arrived == sent) {
    refuse(
        "no sequence number is missing, so there are too few errors to use; if the log has rows for lost packets too, "
        R"(remove those, or mark them with 1 in a column called "lost")");
  }
  RecordedTrace trace{std::move(arrivals.marks), fmt::format("{} sequence numbers", count)};
  if (arrivals.repeats > 0) *trace.as_packets += fmt::format(", {} of them repeated", arrivals.repeats);
  if (arrivals.modulus > 0) *trace.as_packets += fmt::format(", which wrap round at {}", arrivals.modulus);
  if (2 * arrived < sent)
    trace.doubt =
        fmt::format("only {} of {} packets arrived; check that the list is not of the lost ones", arrived, sent);
  return trace;
}

// A log may have a column of marks among others. Names such as bit1 or a are those of marks.
std::string marks_in_log(const Table& table) {
  const auto is_word = [](const std::string& name) { return has_word(name, 2) && !is_digit(name.back()); };
  const bool is_log = !table.headings().empty() && std::ranges::any_of(table.names_in(table.headings()[0], 2), is_word);
  const std::optional<size_t> column = is_log ? column_named(table, names_of_marks()) : std::nullopt;
  if (!column) return marks_of(table);
  std::string marks;
  table.for_each_row([&](size_t, std::string_view row) {
    const int64_t mark = integer_at(row, *column);
    if (mark != 0 && mark != 1) refuse("{} is no mark; write 0 for a bit that arrives, and 1 for one flipped", mark);
    marks += mark == 1 ? '1' : '0';
  });
  return marks;
}

}  // namespace

RecordedTrace trace_in(std::string_view contents) {
  const Table table(contents);
  const FirstCells first = first_cells(table);
  if (std::optional<Integers> numbers = sequence_numbers_in(table, first)) return trace_of_packets(std::move(*numbers));
  RecordedTrace trace{marks_in_log(table)};
  if (rise_without_leading_zeros(first.all))
    trace.doubt = "these could be sequence numbers or marks; they are read as marks, since their digits are all 0 or 1";
  return trace;
}

RecordedTrace read_pattern(Json& json, const std::string& place, const std::filesystem::path& folder) {
  const std::string* text = json.as<Json::Number>() ? &json.as<Json::Number>()->text : json.as<std::string>();
  if (!text) refuse_kind(json, place, R"(a file name, or a pattern such as "0001?000")");
  if (row_content(*text).empty()) throw InputError(place, "the pattern is empty; write 0, 1 or ? for each bit");
  RecordedTrace trace = CharacterSet("01?, \t\r\n").covers(*text)
                            ? RecordedTrace{at_place(place, [&] { return parse_pattern(*text); })}
                            : read_named_table(place, folder, *text, trace_in);
  if (trace.doubt) remark(place, *trace.doubt);
  json = {trace.marks};
  return trace;
}

void spell_out_packets(const Description& description, Json& json, const std::string& place,
                       const std::filesystem::path& folder) {
  Json* file = description.name == "trace" && !json.find("unit") ? json.find("file") : nullptr;
  if (file != nullptr && read_pattern(*file, place_of(place, "file"), folder).as_packets)
    json.set("unit", {std::string("symbol")});
}

}  // namespace fecsim::experiment
