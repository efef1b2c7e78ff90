// Codes, decoders and channels on arrays.
#include "channels/llrs.hpp"
#include "codes/core/scratch.hpp"
#include "codes/graph/sparse_code.hpp"
#include "sim/engine/memory.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/python/binding.hpp"

namespace fecsim::python {
namespace {

// Calls `work(first_row, scratch)` for each batch, without the GIL.
template <class Work>
void for_each_batch(const Table& table, const Work& work) {
  const py::gil_scoped_release released;
  const Lookout lookout(look_for_signals);
  for (size_t first = 0; first < table.rows(); first += kLanes) {
    Scratch scratch;
    work(first, scratch);
    check_for_stop();
  }
}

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

// For each row, its columns and their symbols.
std::vector<std::pair<Word, Word>> check_rows(const CodeHandle& handle) {
  const std::shared_ptr<const Code> code = handle.get();
  std::vector<std::pair<Word, Word>> rows;
  if (const std::optional<SparseMatrix> checks = sparse_checks_of(*code)) {
    for (size_t i = 0; i < checks->rows(); ++i)
      rows.emplace_back(Word((*checks)[i].begin(), (*checks)[i].end()), Word((*checks)[i].size(), 1));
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

class ArrayDecoder {
 public:
  // `text` is a decoder, or with `is_code` a code that names its own.
  ArrayDecoder(std::shared_ptr<CodeHandle> handle, const std::string& text, bool is_code) : handle_(std::move(handle)) {
    codec_.code = handle_->get();
    const py::gil_scoped_release released;
    if (is_code) codec_ = parse_codec(text);
    require_one_pass(codec_);
    if (!is_code) codec_.decoder = parse_decoder(text.empty() ? codec_.code->default_decoder() : text, *codec_.code);
    require_memory("this decoder", working_bytes(codec_.code->shape(), *codec_.decoder, input() != Input::signs), 1);
  }

  Input input() const { return codec_.decoder->traits().input; }

  void decode(const py::object& received, const py::object& erasures, const py::object& messages,
              const py::object& failed) const {
    const Shape& shape = handle_->get()->shape();
    const Table values(received);
    const Table erased(erasures);
    const std::array<Table, 2> outcome{Table(messages), Table(failed)};
    const bool is_soft = values.holds_floats() && input() != Input::signs;
    for_each_batch(values, [&](size_t first, Scratch& scratch) {
      if (is_soft) std::call_once(prepared_, [&] { codec_.decoder->traits().prepare_for_soft_input(); });
      Batch words = scratch.batch(shape.trial_length(), shape.width());
      if (erased.rows() > 0) words.erased = scratch.rows(words.length());
      if (is_soft) words.soft = scratch.array<PerLane<float>>(words.bits.size());
      load_received(values.from(first), erased.from(first), words);
      const Output output{scratch.batch(shape.trial_message_length(), shape.message_width()),
                          scratch.rows(shape.words_per_trial), Row::first(values.from(first).rows())};
      codec_.decode(words, output);
      outcome[0].from(first).take_symbols(output.messages);
      outcome[1].from(first).take_symbols({.bits = output.failed});
    });
  }

 private:
  std::shared_ptr<CodeHandle> handle_;
  Codec codec_;
  mutable std::once_flag prepared_;
};

class ArrayChannel {
 public:
  ArrayChannel(const std::string& text, const Shape& shape) : link_{shape}, channel_(parse_channel(text, link_)) {}

  bool is_soft() const { return channel_->gives_soft_values(); }
  bool erases() const { return channel_->worst_damage().erasures > 0; }

  // The rows are those of the seed's stream from `batch` on. Floats for `room` ask for LLRs.
  void transmit(const py::object& sent, uint64_t seed, uint64_t batch, const py::object& room,
                const py::object& erasures) const {
    const Table from(sent);
    const Table to(room);
    const Table erased(erasures);
    const std::optional<Likelihoods> likelihoods = to.holds_floats() ? channel_->likelihoods(link_) : std::nullopt;
    if (to.holds_floats() && !likelihoods) refuse("this channel has no law that gives LLRs");
    for_each_batch(from, [&](size_t first, Scratch& scratch) {
      Batch words = scratch.batch(link_.shape.trial_length(), link_.shape.width());
      if (erases()) words.erased = scratch.zero_rows(words.length());
      if (likelihoods) words.soft = scratch.array<PerLane<float>>(words.bits.size());
      from.from(first).to_symbols(words);
      RandomStream random({.seed = seed, .batch = batch + first / kLanes});
      likelihoods ? channel_->transmit_llrs(*likelihoods, words, random, {}) : channel_->transmit(words, random);
      likelihoods ? to.from(first).take_values(words) : to.from(first).take_symbols(words);
      if (erased.rows() > 0) erased.from(first).take_symbols({.bits = words.erased});
    });
  }

 private:
  Link link_;
  std::shared_ptr<const Channel> channel_;
};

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
      .def("encode", encode_rows);
  py::class_<ArrayDecoder>(module, "Decoder", py::module_local())
      .def(py::init<std::shared_ptr<CodeHandle>, const std::string&, bool>())
      .def("input",
           [](const ArrayDecoder& decoder) {
             return std::array{"signs", "values", "llrs"}[static_cast<size_t>(decoder.input())];
           })
      .def("decode", &ArrayDecoder::decode);
  py::class_<ArrayChannel>(module, "Channel", py::module_local())
      .def(py::init<const std::string&, const Shape&>())
      .def("is_soft", &ArrayChannel::is_soft)
      .def("erases", &ArrayChannel::erases)
      .def("transmit", &ArrayChannel::transmit);
}

}  // namespace fecsim::python
