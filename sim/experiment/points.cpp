#include "sim/experiment/points.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "sim/text/text.hpp"

namespace fecsim::experiment {
namespace {

using namespace text;

constexpr size_t kMostCells = 4096;

bool is_complex(std::string_view cell) { return cell.find_first_of("ij") != std::string_view::npos; }

// 1-2i, 1-j2, (1+-2j) or -j.
std::optional<Reals> complex_in(std::string cell) {
  std::erase_if(cell, [](char sign) { return sign == '(' || sign == ')' || sign == '*' || sign == ' '; });
  if (const size_t both = cell.find("+-"); both != std::string::npos) cell.erase(both, 1);
  size_t sign = cell.find_last_of("+-");
  if (sign != std::string::npos && sign > 0 && (cell[sign - 1] | 0x20) == 'e') sign = cell.find_last_of("+-", sign - 1);
  if (sign == std::string::npos) sign = 0;
  std::string imaginary = cell.substr(sign);
  const size_t unit = imaginary.find_first_of("ij");
  if (unit == std::string::npos || (unit + 1 != imaginary.size() && unit != imaginary.find_first_not_of("+-")))
    return std::nullopt;
  imaginary.erase(unit, 1);
  const std::optional<double> x = sign == 0 ? 0 : real_in(cell.substr(0, sign));
  const std::optional<double> y =
      real_in(imaginary.find_first_not_of("+-") == std::string::npos ? imaginary + "1" : imaginary);
  return x && y ? std::optional(Reals{*x, *y}) : std::nullopt;
}

// MATLAB and NumPy print blanks within a complex number. They then give each both of its parts.
Cells cells_with_whole_numbers(std::string_view row) {
  const Cells cells = cells_of(row, kMostCells);
  Cells joined;
  for (size_t i = 0; i < cells.size(); ++i) {
    const bool goes_on = i > 0 && !is_complex(joined.back()) && !cells[i].empty() &&
                         (CharacterSet("+-").has(cells[i][0]) || cells[i - 1] == "+" || cells[i - 1] == "-");
    goes_on ? joined.back() += cells[i] : joined.emplace_back(cells[i]);
  }
  const auto has_both_parts = [](const std::string& cell) {
    return complex_in(cell) && cell.find_first_of("+-", 1) != std::string::npos;
  };
  const bool has_label = joined.size() == 2 && CharacterSet(kDigits).covers(joined[0]);
  const bool are_joined =
      delimiter_of(row) == ' ' && std::all_of(joined.begin() + (has_label ? 1 : 0), joined.end(), has_both_parts);
  return are_joined ? joined : cells;
}

Reals number_in(const std::string& cell, size_t column) {
  if (const std::optional<double> real = real_in(cell)) return {*real};
  const std::optional<Reals> complex = complex_in(cell);
  if (!complex) refuse_cell(cell, column, "should be a number");
  return *complex;
}

enum Role { kLabel, kReal, kImaginary, kRadius, kAngle };

std::optional<Role> role_of(const std::string& name) {
  static const std::map<Role, Cells> names{
      {kLabel, {"label", "labels", "bits", "bit", "b", "index", "symbol", "gray", "code", "id", "no", "n", "m", "k"}},
      {kReal, {"i", "re", "real", "x", "in", "inphase", "level", "value", "point", "complex", "iq"}},
      {kImaginary, {"q", "im", "imag", "imaginary", "y", "quadrature"}},
      {kRadius, {"r", "radius", "magnitude", "mag", "abs", "amplitude", "amp", "rho"}},
      {kAngle, {"angle", "phase", "theta", "phi", "arg", "deg", "degrees", "rad", "radians"}}};
  const std::string word(name.begin(), std::ranges::find_if_not(name, is_letter));
  if (name == "b") return std::nullopt;  // as in a,b
  for (const auto& [role, words] : names) {
    if (std::ranges::count(words, word) > 0) return role;
  }
  if (word.starts_with("real") || word.starts_with("imag")) return word[0] == 'r' ? kReal : kImaginary;
  const size_t last = name.find_last_of("_ ");  // as in s_Q
  return last == std::string::npos ? std::nullopt : role_of(name.substr(last + 1));
}

// Where each row goes, if its cell is one of 0 to M - 1 in binary or decimal, or of 1 to M.
std::optional<Positions> places_by(const Cells& labels) {
  for (const auto& [base, first] : {std::pair{2, 0}, {10, 0}, {10, 1}}) {
    Positions places;
    for (const std::string& label : labels) {
      const bool is_binary = !label.empty() && label.size() < 20 && CharacterSet("01").covers(label);
      places.push_back((base == 10  ? integer_in(label).value_or(-1)
                        : is_binary ? std::stoi(label, nullptr, 2)
                                    : -1) -
                       first);
    }
    if (std::ranges::is_permutation(places, complement({}, labels.size()))) return places;
  }
  return std::nullopt;
}

class PointTable {
 public:
  explicit PointTable(const Table& table) : table_(table) {
    table.for_each_row([&](size_t index, std::string_view row) {
      if (index == kMostCells) refuse("this is far more than the 256 points that a constellation may have");
      rows_.push_back(cells_with_whole_numbers(row));
      table.require_width(index, rows_.back().size(), width());
      lines_.push_back(table.line(index));
    });
    // No constellation has one point more than a power of two, so that is pandas' header.
    if (table.is_bare() && rows_.size() > 2 && std::has_single_bit(rows_.size() - 1) && rows_[0][0] == "0" &&
        counts_up(rows_[0])) {
      rows_.erase(rows_.begin());
      lines_.erase(lines_.begin());
    }
  }

  RealRows points() {
    const bool has_complex =
        std::ranges::any_of(rows_, [](const Cells& row) { return complex_in(row[0]).has_value(); });
    if (!obey_header() && (rows_.size() == 1 || (has_complex && width() > 1 && !places_by(column(width() - 1)))))
      stand_in_one_column();
    if (roles_.empty()) find_roles();
    RealRows points;
    for (size_t row = 0; row < rows_.size(); ++row) at_line(lines_[row], [&] { points.push_back(point_at(row)); });
    const size_t parts = std::ranges::max(points, {}, &Reals::size).size();
    for (Reals& point : points) point.resize(parts);
    const std::optional<Positions> by_index = places_by(table_.index());
    if (labels_.empty() && by_index && !std::ranges::is_sorted(*by_index))
      refuse(
          R"(the index is out of order, so it could hold the labels; head it "label" if so, and otherwise remove it)");
    if (labels_.empty()) return points;

    const std::optional<Positions> places = places_by(labels_);
    if (!places) refuse("the labels must be each of 0 to {} once, in binary or in decimal", rows_.size() - 1);
    RealRows ordered(points.size());
    for (size_t row = 0; row < points.size(); ++row) ordered[(*places)[row]] = points[row];
    return ordered;
  }

 private:
  size_t width() const { return rows_[0].size(); }
  Cells column(size_t index) const {
    Cells cells;
    for (const Cells& row : rows_) cells.push_back(row[index]);
    return cells;
  }

  bool obey_header() {
    for (const Heading& heading : table_.headings()) {
      Cells names = table_.names_in(heading, width());
      // pandas prints no name above its index.
      if (names.size() + 1 == width() && width() > 2 && delimiter_of(heading.text) == ' ' && places_by(column(0)))
        names.insert(names.begin(), "index");
      const size_t known = std::ranges::count_if(names, [](const auto& name) { return role_of(name).has_value(); });
      // Words set apart by blanks may well be a title.
      if (names.size() != width() || known < (delimiter_of(heading.text) == ' ' ? width() : 1)) continue;
      at_line(heading.line, [&] { take_names(names); });
      return true;
    }
    return false;
  }

  void take_names(const Cells& names) {
    std::map<size_t, Cells> of_labels;
    for (size_t i = 0; i < names.size(); ++i) {
      std::optional<Role> role = role_of(names[i]);
      // A column called "symbol" may hold the points.
      if ((role == kLabel && names.size() == 1) || std::ranges::any_of(column(i), is_complex)) role = kReal;
      if (!role || (role != kLabel && !roles_.emplace(*role, i).second))
        refuse("what is the column {}? Name them label, I and Q, or label, radius and degrees", in_quotes(names[i]));
      if (role == kLabel) of_labels[i] = column(i);
    }
    take_labels(names, of_labels);
    if (roles_.size() == 1 && roles_.contains(kRadius)) roles_ = {{kReal, roles_[kRadius]}};
    const bool is_polar = roles_.contains(kAngle);
    const size_t parts = is_polar ? roles_.count(kRadius) + 1 : roles_.count(kReal) * (1 + roles_.count(kImaginary));
    if (parts == 0 || parts != roles_.size())
      refuse("these columns make no point; name them I and Q, or radius and degrees");
    if (!is_polar) return;
    const std::string& angle = names[roles_[kAngle]];
    const auto is_large = [](const std::string& cell) { return std::abs(real_in(cell).value_or(0)) > 7; };
    const bool in_degrees = angle.find("deg") != std::string::npos || angle.find("\u00B0") != std::string::npos;
    if (angle.find("rad") != std::string::npos) return;
    if (!in_degrees && std::ranges::none_of(column(roles_[kAngle]), is_large))
      refuse(R"({0} could be in radians or in degrees; write "{1} rad" or "{1} deg")", in_quotes(angle),
             shortened(angle));
    radians_a_unit_ = std::numbers::pi / 180;
  }

  // A label may have a column for each bit, and an index beside it only numbers the rows.
  void take_labels(const Cells& names, std::map<size_t, Cells> columns) {
    const auto is_bit = [](const std::string& cell) { return cell == "0" || cell == "1"; };
    if (columns.size() > 1 && counts_up(columns.begin()->second)) columns.erase(columns.begin());
    for (const auto& [index, cells] : columns) {
      if (labels_.empty() || (std::ranges::all_of(cells, is_bit) && rows_.size() > 2)) {
        labels_.resize(rows_.size());
        for (size_t row = 0; row < rows_.size(); ++row) labels_[row] += cells[row];
      } else if (places_by(cells) != places_by(labels_)) {
        refuse("the column {} gives other labels than one before it; keep one", in_quotes(names[index]));
      }
    }
    for (std::string& label : labels_) std::erase(label, ' ');
  }

  void stand_in_one_column() {
    std::vector<Cells> rows;
    std::vector<size_t> lines;
    for (size_t row = 0; row < rows_.size(); ++row) {
      for (const std::string& cell : rows_[row]) {
        if (cell.find(',') != std::string::npos)
          at_line(lines_[row], [&] { refuse_cell(cell, rows.size(), "should be a number"); });
        rows.push_back({cell});
        lines.push_back(lines_[row]);
      }
    }
    rows_ = std::move(rows);
    lines_ = std::move(lines);
  }

  // With no header. Labels are known by their leading zeros, or by being one column too many.
  void find_roles() {
    Positions parts = complement({}, width());
    const auto has_leading_zero = [](const std::string& cell) {
      return cell.size() > 1 && cell[0] == '0' && is_digit(cell[1]);
    };
    const bool has_complex =
        std::ranges::any_of(rows_, [](const Cells& row) { return std::ranges::any_of(row, is_complex); });
    for (const size_t end : {size_t{0}, width() - 1}) {
      const Cells cells = column(end);
      const bool is_sure =
          width() == 3 || (width() == 2 && (has_complex || std::ranges::any_of(cells, has_leading_zero)));
      if (!is_sure || !labels_.empty() || !places_by(cells)) continue;
      labels_ = cells;
      std::erase(parts, end);
    }
    at_line(lines_[0], [&] {
      if (parts.size() > 2)
        refuse("a point has {} numbers; give a row for each point, under a header such as label,I,Q", width());
      if (parts.size() == 2 && table_.is_bare()) refuse_other_readings(column(parts[0]), column(parts[1]));
    });
    for (const size_t part : parts) roles_.emplace(roles_.empty() ? kReal : kImaginary, part);
  }

  void refuse_other_readings(const Cells& left, const Cells& right) const {
    const auto all = [](const Cells& cells, const auto& holds) {
      return std::ranges::all_of(cells, [&](const std::string& cell) { return holds(real_in(cell).value_or(-1)); });
    };
    const auto is_positive = [](double x) { return x > 0; };
    const auto is_zero = [](double x) { return x == 0; };
    const auto is_unsigned = [](double x) { return x >= 0; };
    for (const auto& [one, other] : {std::pair{&left, &right}, {&right, &left}}) {
      if (all(*other, is_zero)) return;
      const char* const side = one == &left ? "first" : "second";
      if (labels_.empty() && places_by(*one) && (rows_.size() > 2 || !all(*other, is_unsigned)))
        refuse("the {} column could be labels, or a part of each point; put a header above, such as label,level or I,Q",
               side);
      if (all(*one, is_positive))
        refuse(
            "the {} column could be a radius, or a part of each point; put a header above, such as radius,degrees or "
            "I,Q",
            side);
    }
    const auto is_digits = [](const std::string& cell) { return CharacterSet(kDigits).covers(cell); };
    if (width() == 2 && delimiter_of(table_[0]) == ',' && std::ranges::all_of(right, is_digits) &&
        !all(left, is_unsigned) && table_[0].find_first_of(". ") == std::string_view::npos)
      refuse(
          "these could be levels with decimal commas, or points; write decimal points for the one, and for the other "
          "put I,Q above");
  }

  Reals point_at(size_t row) const {
    const auto at = [&](Role role) { return number_in(rows_[row][roles_.at(role)], roles_.at(role)); };
    if (roles_.size() == 1 && roles_.contains(kReal)) return at(kReal);
    for (const auto& [role, index] : roles_) {
      if (at(role).size() > 1) refuse_cell(rows_[row][index], index, "should be a real number");
    }
    if (roles_.contains(kReal)) return {at(kReal)[0], at(kImaginary)[0]};
    // Rounding hides the last digits of the sine, which vary between systems.
    const auto rounded = [](double x) { return std::round(x * 1e12) / 1e12 + 0.0; };
    const double radius = roles_.contains(kRadius) ? at(kRadius)[0] : 1;
    const double angle = radians_a_unit_ * at(kAngle)[0];
    return {radius * rounded(std::cos(angle)), radius * rounded(std::sin(angle))};
  }

  const Table& table_;
  std::vector<Cells> rows_;
  std::vector<size_t> lines_;
  std::map<Role, size_t> roles_;  // and their columns
  Cells labels_;
  double radians_a_unit_ = 1;
};

}  // namespace

Reals point_in(std::string_view row) {
  Reals parts;
  for (const std::string& cell : cells_with_whole_numbers(row))
    std::ranges::copy(number_in(cell, parts.size()), std::back_inserter(parts));
  return parts;
}

RealRows points_in(const Table& table) { return PointTable(table).points(); }

}  // namespace fecsim::experiment
