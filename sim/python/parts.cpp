// Codes on arrays.
#include "codes/graph/field_code.hpp"
#include "codes/graph/fountain.hpp"
#include "codes/positions/graph_behind.hpp"
#include "codes/positions/mother.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/python/binding.hpp"

namespace fecsim::python {
namespace {

void encode_rows(const CodeHandle& handle, const py::object& given, const py::object& room) {
  const std::shared_ptr<const Code> code = handle.get();
  const Shape& shape = code->shape();
  const Table from(given);
  const Table to(room);
  for_each_batch(from, [&](size_t first, Scratch& scratch) {
    const Batch messages = scratch.batch(shape.trial_message_length(), shape.message_width());
    const Batch words = scratch.batch(shape.trial_length(), shape.width());
    from.from(first).to_symbols(messages);
    if (shape.issued != 0 && (code->unissued(messages) & Row::first(from.from(first).rows())).any())
      refuse("messages: one of them is never issued in this code");
    code->encode_batch(messages, words);
    to.from(first).take_symbols(words);
  });
}

void read_rows(const CodeHandle& handle, const py::object& given, const py::object& room) {
  const std::shared_ptr<const Code> code = handle.get();
  const Shape& shape = code->shape();
  const Table from(given);
  const Table to(room);
  for_each_batch(from, [&](size_t first, Scratch& scratch) {
    const Batch words = scratch.batch(shape.trial_length(), shape.width());
    const Batch messages = scratch.batch(shape.trial_message_length(), shape.message_width());
    from.from(first).to_symbols(words);
    code->read_messages(words, messages);
    to.from(first).take_symbols(messages);
  });
}

// The handle is null for a code that is its own mother.
std::pair<std::shared_ptr<CodeHandle>, PositionMap> mother_handle(const std::shared_ptr<CodeHandle>& handle) {
  const std::shared_ptr<const Code> code = handle->get();
  Mother mother = mother_of(*code);
  return {mother.code == code.get() ? nullptr : std::make_shared<CodeHandle>(CodeHandle{{code, mother.code}, handle}),
          std::move(mother.positions)};
}

// From the LLRs of what is sent to those of the mother's words, end to end.
void restore_rows(const PositionMap& map, size_t width, const py::object& given, const py::object& room) {
  const Table from(given);
  const Table to(room);
  for_each_batch(from, [&](size_t first, Scratch& scratch) {
    const Batch received{.bits = scratch.rows(map.sent().size() * width), .width = width, .soft = from.room(scratch)};
    const SoftValues all = to.room(scratch);
    load_received(from.from(first), Table(), received);
    for (size_t word = 0; word < map.words(); ++word)
      std::ranges::copy(map.restore(received, word, scratch).soft, &all[word * map.length() * width]);
    to.from(first).take_values(all);
  });
}

// For each row, its columns and their symbols.
using CheckRows = std::vector<std::pair<Word, Word>>;

CheckRows check_rows(const CodeHandle& handle) {
  const std::shared_ptr<const Code> code = handle.get();
  CheckRows rows;
  if (const std::optional<SparseMatrix> checks = sparse_checks_of(*code)) {
    for (size_t i = 0; i < checks->rows(); ++i)
      rows.emplace_back(Word((*checks)[i].begin(), (*checks)[i].end()), Word((*checks)[i].size(), 1));
    return rows;
  }
  if (const SparseFieldCode* over_field = as_field_code(*code)) {
    const FieldChecks& checks = over_field->checks();
    for (size_t i = 0; i < checks.graph.rows(); ++i) {
      const WordView elements = checks.elements_of(i);
      rows.emplace_back(Word(checks.graph[i].begin(), checks.graph[i].end()), Word(elements.begin(), elements.end()));
    }
    return rows;
  }
  const LinearCode* linear = linear_part(*code);
  if (linear == nullptr)
    refuse("this {} code has no check matrix: it is not linear, is interleaved, or is too large", parameters_of(*code));
  const Matrix checks = linear->form().check_matrix();
  for (size_t i = 0; i < checks.rows(); ++i) rows.emplace_back(Word(), Word(checks[i].begin(), checks[i].end()));
  for (auto& [columns, symbols] : rows) {
    for (size_t j = 0; j < symbols.size(); ++j) columns.push_back(j);
  }
  return rows;
}

// The same, but never a dense form of a sparse graph.
CheckRows graph_rows(const CodeHandle& handle) {
  const std::shared_ptr<const Code> code = handle.get();
  const Code& mother = *mother_of(*code).code;
  const bool is_trellis_or_polar = dynamic_cast<const DenseOnDemand*>(&mother) != nullptr &&
                                   as_sparse(mother) == nullptr && as_raptor(mother) == nullptr;
  if (as_field_code(mother) != nullptr && &mother != code.get())
    refuse("this {} code is made from a graph over GF({}); use mother.sparse_parity_check", parameters_of(*code),
           mother.shape().q);
  if (!mother.is_on_a_graph() || is_trellis_or_polar) return check_rows(handle);
  if (!own_checks_of(mother)) {
    refuse(
        "this {} code has no one sparse graph, and its check matrix is dense; use parity_check, or the codes that it "
        "is made of",
        parameters_of(*code));
  }
  const std::optional<SentGraph> graph = graph_behind(*code);
  if (!graph || !graph->positions.unsent().empty() ||
      graph->positions.length() != code->shape().n + graph->positions.known().size()) {
    refuse(
        "the symbols that this {} code sends are not the columns of its graph; use mother.sparse_parity_check, and "
        "carry LLRs there with to_mother()",
        parameters_of(*code));
  }
  CheckRows rows(graph->checks.rows());
  for (size_t i = 0; i < rows.size(); ++i) {
    auto& [columns, symbols] = rows[i];
    for (const uint32_t column : graph->checks[i])
      std::ranges::copy(graph->positions.copies_of(column), std::back_inserter(columns));
    symbols.assign(columns.size(), 1);
  }
  return rows;
}

}  // namespace

void bind_parts(py::module_& module) {
  using Released = py::call_guard<py::gil_scoped_release>;
  py::class_<Shape>(module, "Shape", py::module_local())
      .def(py::init([](size_t q, size_t n) { return Shape{.q = q, .n = n}; }))
      .def_readonly("q", &Shape::q)
      .def_readonly("message_q", &Shape::message_q)
      .def_readonly("words", &Shape::words_per_trial)
      .def_property_readonly("n", &Shape::trial_length)
      .def_property_readonly("k", &Shape::trial_message_length)
      .def_property_readonly("rate", &Shape::rate);
  py::class_<CodeHandle, std::shared_ptr<CodeHandle>>(module, "Code", py::module_local())
      .def(py::init([](const std::string& text) {
        const py::gil_scoped_release released;
        return CodeHandle{parse_code(text)};
      }))
      .def("shape", [](const CodeHandle& handle) { return handle.get()->shape(); })
      .def(
          "is_linear", [](const CodeHandle& handle) { return as_linear(*handle.get()) != nullptr; }, Released())
      .def("check_rows", check_rows, Released())
      .def("graph_rows", graph_rows, Released())
      .def("mother", mother_handle, Released())
      .def("encode", encode_rows)
      .def("read", read_rows);
  py::class_<PositionMap>(module, "PositionMap", py::module_local())
      .def("sent", &PositionMap::sent)
      .def("words", &PositionMap::words)
      .def("restore", restore_rows);
  bind_decoding(module);
  bind_sending(module);
}

}  // namespace fecsim::python
