// Re-encoding takes k - 1 points out of the problem. With p the polynomial through them and L the product of their
// x - x_i, put y = p + L z. Then Q(x, y) = L^m R(x, z), where R has only the other points to pass through, and the
// weighted degree of Q becomes the plain degree of R in x.
#include "codes/decoders/list/curve_fitting.hpp"

#include "codes/core/decoder.hpp"

namespace fecsim {
namespace {

// The term x^i z^j is at i * width + j. That is also the order of monomials, so with no zero at the end, the shorter of
// two polynomials is the lesser.
using Bivariate = Word;

// Makes the first `count` coefficients those about `point`, by repeated division. A coefficient is `stride` symbols.
void expand_about(const Field& field, Symbol point, std::span<Symbol> terms, size_t stride, size_t count) {
  for (size_t done = 1; done <= count && point != 0; ++done) {
    for (size_t i = terms.size(); i-- > done * stride;)
      terms[i - stride] = field.add(terms[i - stride], field.multiply(point, terms[i]));
  }
}

// Koetter's algorithm. For each power of z it keeps the least polynomial that leads with that power and meets the
// conditions so far.
class KoetterBasis {
 public:
  // The term of z^j must be a multiple of L^(j - m), for Q to be a polynomial.
  KoetterBasis(const Field& field, const Interpolation& interpolation, const Polynomial& locator, size_t most_rows)
      : field_(field),
        m_(interpolation.multiplicity),
        width_(interpolation.y_degree + 1),
        most_terms_(most_rows * width_) {
    Polynomial factor{1};
    for (size_t j = 0; j < width_; ++j) {
      if (j > m_) factor = multiply(field, factor, locator);
      Bivariate terms((factor.size() - 1) * width_ + j + 1);
      for (size_t i = 0; i < factor.size(); ++i) terms[i * width_ + j] = factor[i];
      members_.push_back({std::move(terms), Word(m_ * m_)});
    }
  }

  void pass_through(const PlanePoint& point) {
    for (Member& member : members_) find_derivatives(member, point);
    for (size_t b = 0; b < m_; ++b) {
      for (size_t a = 0; a + b < m_; ++a) cancel(a * m_ + b, point.x);
    }
  }

  const Bivariate& least() const { return std::ranges::min_element(members_, {}, &Member::order)->terms; }

 private:
  struct Member {
    Bivariate terms;
    Word derivatives;  // Hasse's, at the present point: the a-th in x and b-th in z is at a * m + b, for a + b < m

    size_t order() const { return terms.size(); }
  };

  void find_derivatives(Member& member, const PlanePoint& point) {
    spare_ = member.terms;
    expand_about(field_, point.x, spare_, width_, m_);
    spare_.resize(m_ * width_);
    for (size_t a = 0; a < m_; ++a) {
      const std::span<Symbol> row = std::span(spare_).subspan(a * width_, width_);
      expand_about(field_, point.y, row, 1, m_ - a);
      for (size_t b = 0; a + b < m_; ++b) member.derivatives[a * m_ + b] = b < width_ ? row[b] : 0;
    }
  }

  // The least member that breaks the condition mends the others, and then itself by a factor x - x0.
  void cancel(size_t condition, Symbol x0) {
    auto pivot = members_.end();
    for (auto member = members_.begin(); member != members_.end(); ++member) {
      if (member->derivatives[condition] != 0 && (pivot == members_.end() || member->order() < pivot->order()))
        pivot = member;
    }
    if (pivot == members_.end()) return;
    for (Member& member : members_) {
      if (&member == &*pivot) continue;
      const Symbol factor = field_.negate(field_.divide(member.derivatives[condition], pivot->derivatives[condition]));
      field_.add_multiple(member.terms, factor, pivot->terms);
      field_.add_multiple(member.derivatives, factor, pivot->derivatives);
    }
    // One that outgrows the degree allowed could only ever mend larger ones.
    if (pivot->order() + width_ > most_terms_) {
      members_.erase(pivot);
      return;
    }
    spare_ = pivot->terms;
    pivot->terms.insert(pivot->terms.begin(), width_, 0);
    field_.add_multiple(pivot->terms, field_.negate(x0), spare_);
    pivot->derivatives.insert(pivot->derivatives.begin(), m_, 0);
    pivot->derivatives.resize(m_ * m_);
  }

  const Field& field_;
  size_t m_;
  size_t width_;
  size_t most_terms_;
  std::vector<Member> members_;
  Word spare_;
};

Word roots_in_field(const Field& field, const Polynomial& polynomial) {
  if (polynomial.size() == 2) return {field.negate(field.divide(polynomial[0], polynomial[1]))};
  Word roots;
  for (Symbol z = 0; z < field.q() && roots.size() + 1 < polynomial.size(); ++z) {
    if (evaluate(field, polynomial, z) == 0) roots.push_back(z);
  }
  return roots;
}

// R(x, root + x z), as far as its first `rows` powers of x.
Bivariate with_root_taken_off(const Field& field, WordView terms, size_t width, Symbol root, size_t rows) {
  Bivariate result(std::min(rows, terms.size() / width + width) * width);
  Word row(width);
  for (size_t i = 0; i < std::min(rows, terms.size() / width); ++i) {
    std::ranges::copy(terms.subspan(i * width, width), row.begin());
    expand_about(field, root, row, 1, std::min(width, rows - i));
    for (size_t j = 0; j < width && i + j < rows; ++j) result[(i + j) * width + j] = row[j];
  }
  return result;
}

// Roth and Ruckenstein's search: the first `length` coefficients of every power series z(x) with R(x, z) = 0.
std::vector<Word> series_roots(const Field& field, Bivariate whole, size_t width, size_t length) {
  whole.resize((whole.size() + width - 1) / width * width);
  std::vector<Word> found;
  std::vector<std::pair<Word, Bivariate>> open{{Word{}, std::move(whole)}};
  while (!open.empty()) {
    check_for_stop();
    const auto [start, rest] = std::move(open.back());
    open.pop_back();
    const size_t zeros = std::ranges::find_if(rest, [](Symbol term) { return term != 0; }) - rest.begin();
    const WordView terms = WordView(rest).subspan(zeros / width * width);
    const Polynomial at_zero = trimmed(Polynomial(terms.begin(), terms.begin() + static_cast<ptrdiff_t>(width)));
    for (const Symbol root : roots_in_field(field, at_zero)) {
      Word series = start;
      series.push_back(root);
      if (series.size() == length) {
        found.push_back(std::move(series));
        continue;
      }
      // No later step divides by a higher power of x than this degree, so further rows cannot matter.
      const size_t rows = (at_zero.size() - 1) * (length - series.size()) + 1;
      open.emplace_back(std::move(series), with_root_taken_off(field, terms, width, root, rows));
    }
  }
  return found;
}

}  // namespace

std::vector<Polynomial> fitting_polynomials(const Field& field, std::span<const PlanePoint> points, size_t k,
                                            size_t agreements, const Interpolation& interpolation) {
  Polynomial through;
  Polynomial locator{1};
  const auto z_at = [&](const PlanePoint& point) {
    return field.divide(field.subtract(point.y, evaluate(field, through, point.x)), evaluate(field, locator, point.x));
  };
  // Newton's interpolation. It leaves out x = 0, so that z = (y - p) / L is a power series.
  std::vector<PlanePoint> others;
  for (const PlanePoint& point : points) {
    if (locator.size() == k || point.x == 0) {
      others.push_back(point);
      continue;
    }
    through = plus_multiple(field, through, z_at(point), locator);
    locator = multiply(field, {field.negate(point.x), 1}, locator);
  }

  KoetterBasis basis(field, interpolation, locator, interpolation.multiplicity * (agreements - (k - 1)));
  for (const PlanePoint& point : others) {
    check_for_stop();
    basis.pass_through({point.x, z_at(point)});
  }

  std::vector<Polynomial> polynomials = series_roots(field, basis.least(), interpolation.y_degree + 1, k);
  for (Polynomial& polynomial : polynomials) {
    polynomial = multiply(field, locator, trimmed(polynomial));
    polynomial.resize(k);
    polynomial = plus_multiple(field, trimmed(polynomial), 1, through);
  }
  return polynomials;
}

}  // namespace fecsim
