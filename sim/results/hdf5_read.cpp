#include <memory>
#include <optional>
#include <set>

#include "codes/core/error.hpp"
#include "sim/results/additions.hpp"
#include "sim/results/choice.hpp"
#include "sim/results/damage.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/hdf5_handle.hpp"

namespace fecsim {
namespace {

using namespace hdf5;

constexpr size_t kMaxDepth = 16;

// What a file may unpack to. A few bytes of HDF5 can declare a dataset of any size, or link a group in many times.
class MemoryQuota {
 public:
  explicit MemoryQuota(uint64_t file_bytes) : left_(kSpareBytes + kMostCompression * static_cast<double>(file_bytes)) {}

  void spend(double bytes) {
    left_ -= bytes;
    if (left_ < 0) refuse("this file is damaged: it declares far more data than it holds");
  }

  void meet(const H5L_info_t& link, const std::string& name) {
    if (link.type != H5L_TYPE_HARD || !met_.insert(object_of(link)).second) {
      refuse(R"(this file is damaged or edited: "{}" is a link)", name);
    }
  }

 private:
  static constexpr double kSpareBytes = 1 << 27;
  static constexpr double kMostCompression = 4;

  static std::string object_of(const H5L_info_t& link) {
#if H5_VERSION_GE(1, 12, 0)
    const auto& place = link.u.token;
#else
    const auto& place = link.u.address;
#endif
    return {reinterpret_cast<const char*>(&place), sizeof place};
  }

  double left_;
  std::set<std::string> met_;
};

// Fills a buffer with an attribute's or a dataset's values, as the given type.
using Reader = std::function<herr_t(hid_t type, void* data)>;

template <class Number>
Column read_numbers(hid_t type, size_t rows, const Reader& read) {
  std::vector<Number> numbers(rows);
  if (rows > 0) checked(read(type, numbers.data()));
  return numbers;
}

Column read_texts(hid_t stored, size_t rows, const Reader& read) {
  std::vector<char*> pointers(rows);
  if (rows > 0) checked(read(text_type(H5Tget_cset(stored)), pointers.data()));
  std::vector<std::string> texts;
  texts.reserve(rows);
  for (char* pointer : pointers) {
    texts.emplace_back(pointer ? pointer : "");
    H5free_memory(pointer);
  }
  return texts;
}

Column read_padded_texts(hid_t stored, size_t rows, const Reader& read) {
  const size_t width = H5Tget_size(stored) + 1;  // with the zero that ends each
  std::vector<char> bytes(rows * width);
  if (rows > 0) checked(read(text_type(H5Tget_cset(stored), width), bytes.data()));
  std::vector<std::string> texts(rows);
  for (size_t i = 0; i < rows; ++i) texts[i] = &bytes[i * width];
  return texts;
}

std::optional<Column> read_column(hid_t stored, hid_t space, const Reader& read) {
  const hssize_t rows = checked(H5Sget_simple_extent_npoints(space));
  if (H5Sget_simple_extent_ndims(space) > 1) return {};
  if (H5Tget_class(stored) == H5T_INTEGER) return read_numbers<uint64_t>(H5T_NATIVE_UINT64, rows, read);
  if (H5Tget_class(stored) == H5T_FLOAT) return read_numbers<double>(H5T_NATIVE_DOUBLE, rows, read);
  if (H5Tis_variable_str(stored) > 0) return read_texts(stored, rows, read);
  if (H5Tget_class(stored) == H5T_STRING) return read_padded_texts(stored, rows, read);
  return {};
}

// A callback for the library's iterations, through which no exception may pass.
template <class Info>
herr_t collect_name(hid_t /*owner*/, const char* name, const Info* /*info*/, void* names) noexcept {
  try {
    static_cast<std::vector<std::string>*>(names)->emplace_back(name);
    return 0;
  } catch (const std::bad_alloc&) {
    return -1;
  }
}

std::optional<Scalar> read_attribute(hid_t owner, const char* name) {
  const Handle attribute(H5Aopen(owner, name, H5P_DEFAULT));
  const Handle space(H5Aget_space(attribute));
  if (H5Sget_simple_extent_npoints(space) != 1) return {};
  const auto read = [&](hid_t type, void* data) { return H5Aread(attribute, type, data); };
  const std::optional<Column> column = read_column(Handle(H5Aget_type(attribute)), space, read);
  if (!column) return {};
  return std::visit([](const auto& values) { return Scalar(values.front()); }, *column);
}

std::vector<std::string> attribute_names(hid_t owner) {
  std::vector<std::string> names;
  checked(H5Aiterate2(owner, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect_name<H5A_info_t>, &names));
  return names;
}

std::vector<Attribute> read_attributes(hid_t owner) {
  std::vector<Attribute> attributes;
  for (const std::string& name : attribute_names(owner)) {
    if (std::optional<Scalar> value = read_attribute(owner, name.c_str()))
      attributes.push_back({name, std::move(*value)});
  }
  return attributes;
}

// A chunk is unpacked whole, however little of it the dataset uses.
void check_storage(hid_t dataset, const std::string& name, MemoryQuota& quota) {
  const Handle made(H5Dget_create_plist(dataset));
  const H5D_layout_t layout = checked(H5Pget_layout(made));
  if (layout == H5D_VIRTUAL || H5Pget_external_count(made) != 0) {
    refuse(R"(this file is damaged or edited: the data of "{}" is in another file)", name);
  }
  const Handle space(H5Dget_space(dataset));
  if (H5Sget_simple_extent_ndims(space) > 1) return;
  hsize_t rows = 1;
  hsize_t chunk = 0;
  checked(H5Sget_simple_extent_dims(space, &rows, nullptr));
  if (layout == H5D_CHUNKED && H5Pget_chunk(made, 1, &chunk) != 1) throw LibraryError();
  const Handle type(H5Dget_type(dataset));
  const size_t each = std::max(H5Tget_size(type), H5Tget_class(type) == H5T_STRING ? 2 * sizeof(std::string) : 8);
  // The library keeps a few kilobytes for each chunk that it reads.
  constexpr double kBytesAChunk = 4096;
  const hsize_t chunks = chunk == 0 ? 0 : rows / chunk;
  quota.spend(static_cast<double>(std::max(rows, chunk)) * static_cast<double>(each) +
              kBytesAChunk * static_cast<double>(chunks));
}

std::optional<Dataset> read_dataset(hid_t dataset, const std::string& name) {
  const auto read = [&](hid_t type, void* data) { return H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data); };
  auto column = read_column(Handle(H5Dget_type(dataset)), Handle(H5Dget_space(dataset)), read);
  if (!column) return {};
  return Dataset{name, Group{.attributes = read_attributes(dataset)}.text("description"), std::move(*column)};
}

std::vector<std::string> member_names(hid_t group) {
  unsigned order = 0;
  checked(H5Pget_link_creation_order(Handle(H5Gget_create_plist(group)), &order));
  const H5_index_t index = (order & H5P_CRT_ORDER_TRACKED) ? H5_INDEX_CRT_ORDER : H5_INDEX_NAME;
  std::vector<std::string> names;
  checked(H5Literate(group, index, H5_ITER_INC, nullptr, collect_name<H5L_info_t>, &names));
  return names;
}

std::vector<std::string> chosen_members(hid_t curves, const std::vector<std::string>& keys) {
  std::vector<std::string> names = member_names(curves);
  if (keys.empty()) return names;
  std::erase_if(names, [](const std::string& name) { return !is_number_of_curve(name); });
  const auto text_of = [&](size_t curve, const char* attribute) {
    H5L_info_t link;
    checked(H5Lget_info(curves, names[curve].c_str(), &link, H5P_DEFAULT));
    if (link.type != H5L_TYPE_HARD) throw LibraryError();
    const std::optional<Scalar> value =
        read_attribute(Handle(H5Oopen(curves, names[curve].c_str(), H5P_DEFAULT)), attribute);
    return value && std::holds_alternative<std::string>(*value) ? std::get<std::string>(*value) : "";
  };
  std::vector<std::string> chosen;
  for (const size_t curve : choose_curves(keys, names.size(), text_of)) chosen.push_back(names[curve]);
  return chosen;
}

void copy_attribute(hid_t owner, const std::string& name, hid_t place, const std::string& new_name) {
  const Handle attribute(H5Aopen(owner, name.c_str(), H5P_DEFAULT));
  const Handle type(H5Tcopy(Handle(H5Aget_type(attribute))));
  const Handle space(H5Aget_space(attribute));
  if (H5Tdetect_class(type, H5T_REFERENCE) > 0)
    refuse(R"(the attribute "{}" refers to another object of the file, and cannot be kept; remove it)", name);
  std::vector<char> bytes(1 + H5Tget_size(type) * checked(H5Sget_simple_extent_npoints(space)));
  const Handle made(
      H5Acreate2(place, new_name.c_str(), type, space, Handle(H5Aget_create_plist(attribute)), H5P_DEFAULT));
  checked(H5Aread(attribute, type, bytes.data()));
  checked(H5Awrite(made, type, bytes.data()));
#if H5_VERSION_GE(1, 12, 0)
  H5Treclaim(type, space, H5P_DEFAULT, bytes.data());
#else
  H5Dvlen_reclaim(type, space, H5P_DEFAULT, bytes.data());
#endif
}

class TreeReader {
 public:
  TreeReader(const Group& root, uint64_t file_bytes, const std::vector<std::string>& curves)
      : own_(root), quota_(file_bytes), curves_(curves) {}

  // An addition holds its object open, so it can be copied even after the file is replaced.
  using Object = std::shared_ptr<const Handle>;

  // `path` is nothing inside a group that was added.
  void read_members(const Object& place, Group& group, const std::optional<std::string>& path, size_t depth = 0) {
    if (depth > kMaxDepth) refuse("this file is damaged: its groups are nested more than {} deep", kMaxDepth);
    if (path) note_attributes(place, "", *path, group);
    for (const std::string& name : path == "/curves" ? chosen_members(*place, curves_) : member_names(*place)) {
      H5L_info_t link;
      checked(H5Lget_info(*place, name.c_str(), &link, H5P_DEFAULT));
      quota_.meet(link, name);
      const Object member = std::make_shared<Handle>(H5Oopen(*place, name.c_str(), H5P_DEFAULT));
      std::optional<std::string> own_path = path ? std::optional(path_of_member(*path, name)) : std::nullopt;
      if (own_path && !own_.contains(*own_path, H5Aexists(*member, "description") > 0)) {
        own_path.reset();
        group.additions.push_back({name, "", [member](hid_t to, const std::string& as) {
                                     checked(H5Ocopy(*member, ".", to, as.c_str(), H5P_DEFAULT, H5P_DEFAULT));
                                   }});
      }
      if (H5Iget_type(*member) == H5I_GROUP) {
        group.groups.push_back({.name = name, .attributes = read_attributes(*member)});
        read_members(member, group.groups.back(), own_path, depth + 1);
      } else if (H5Iget_type(*member) == H5I_DATASET) {
        check_storage(*member, name, quota_);
        if (auto dataset = read_dataset(*member, name)) group.datasets.push_back(std::move(*dataset));
        if (own_path) note_attributes(member, name, *own_path, group);
      }
    }
  }

 private:
  void note_attributes(const Object& owner, const std::string& member, const std::string& path, Group& group) {
    for (const std::string& name : attribute_names(*owner)) {
      if (name == (member.empty() ? kOwnPaths : "description") || own_.contains(path_of_attribute(path, name)))
        continue;
      group.additions.push_back(
          {member, name, [owner, name](hid_t to, const std::string& as) { copy_attribute(*owner, name, to, as); }});
    }
  }

  OwnPaths own_;
  MemoryQuota quota_;
  const std::vector<std::string>& curves_;
};

}  // namespace

Group read_hdf5(const std::filesystem::path& file, const std::function<void(const Group&)>& inspect,
                const std::vector<std::string>& curves) {
  silence_library();
  if (std::filesystem::is_empty(file)) refuse("this is not a results file: it is empty");
  const bool is_intact = require_matching_checksum(file);
  if (H5Fis_hdf5(file.c_str()) <= 0) refuse("this is not a results file: it is not in HDF5 format");
  try {
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    // Results are replaced whole and never written in place, so a reader needs no lock.
    checked(H5Pset_file_locking(access, /*use_file_locking=*/false, /*ignore_when_disabled=*/true));
    const Handle opened(H5Fopen(file.c_str(), H5F_ACC_RDONLY, access));
    const auto top = std::make_shared<const Handle>(H5Gopen2(opened, "/", H5P_DEFAULT));
    // A foreign file can be huge, so it is refused before it is searched.
    if (inspect && checked(H5Aexists(*top, "format_version")) == 0) inspect({});
    if (!is_intact && !heaps_are_whole(file)) throw LibraryError();
    Group root{.attributes = read_attributes(*top)};
    if (inspect) inspect(root);
    TreeReader(root, std::filesystem::file_size(file), curves).read_members(top, root, "");
    std::erase_if(root.attributes, [](const Attribute& attribute) { return attribute.name == kOwnPaths; });
    return root;
  } catch (const LibraryError&) {
    refuse("this HDF5 file is truncated or damaged");
  }
}

}  // namespace fecsim
