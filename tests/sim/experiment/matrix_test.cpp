#include "sim/experiment/matrices.hpp"
#include "sim/text/matrix_file.hpp"
#include "tests/sim/experiment/support.hpp"

namespace fecsim::experiment {
namespace {

Matrix from_file(const std::string& text, const std::string& name = "matrix.txt") {
  return read_matrix_file(TemporaryFolder().write(name, text));
}

Matrix from_json(const std::string& text) {
  Json json = parse_json(text);
  return read_matrix(json, "generator", {});
}

Matrix example() { return Matrix(std::vector<Word>{{1, 0, 1, 1}, {0, 1, 1, 0}}); }

TEST_CASE("inline rows may be strings or lists") {
  CHECK(from_json(R"(["1011", "0 1 1 0"])") == example());
  CHECK(from_json(R"([[1, 0, 1.0, 1], "0,1,1,0"])") == example());
  CHECK_THAT(refusal([] { from_json(R"(["101", "01"])"); }), mentions(R"(generator[1]: "01" has 2 entries)"));
  CHECK_THAT(refusal([] { from_json("[101, 11]"); }), mentions("generator[0]: expected a row"));
  CHECK_THAT(refusal([] { from_json("[[1, -1]]"); }), mentions("generator[0][1]: -1"));
  CHECK_THAT(refusal([] { from_json(R"(["1,0;0,1"])"); }), mentions("both"));
  CHECK_THAT(refusal([] { from_json(R"("gone.txt")"); }), mentions("generator: gone.txt: cannot be opened"));
}

TEST_CASE("the JSON of a matrix reads back as the matrix") {
  CHECK(to_text(matrix_json(example())) == R"(["1011","0110"])");
  for (const std::vector<Word>& rows : {std::vector<Word>{{12, 0}, {1, 255}}, {{12}, {10}}, {{1}, {0}}}) {
    CHECK(from_json(to_text(matrix_json(Matrix(rows)))) == Matrix(rows));
  }
}

TEST_CASE("a dense file reads the same whichever program wrote it") {
  for (const char* text : {
           "1011\n0110",
           "# heading\r\n1 0 1 1 % one\r\n\r\n0\t1\t1\t0 // two\r\n",
           "1,0,1,1,\n,,,,\n0, 1, 1, 0,\n",
           "1;0;1;1\n0;1;1;0\n",
           "\"1\",\"0\",\"1\",\"1\"\n\"0110\"\n",
           "1.0e+00 0.0e+00 1.000 1.\n-0.0 1.0e+00 1 0\n",
           "[[1 0 1 1]\n [0 1 1 0]]",
           "[[1 0 1\n  1]\n [0 1 1\n  0]]",
           "[[1,0,1,1],[0,1,1,0]]",
           "[1 0 1 1]\n[0 1 1 0]",
           "[1 0 1 1; 0 1 1 0];",
           "[\n  \"1011\",\n  \"0110\"\n]",
           "['1011', '0110']",
           "[[\"1\", \"0\", \"1\", \"1\"], [\"0\", \"1\", \"1\", \"0\"],]",
           "(7,4) code of 2024,,,\n\"\",\"\"\n\"# one, two\"\nc1,c2,c3,c4\n1,0,1,1\n0,1,1,0",
           "sep=;\nTRUE;FALSE;TRUE;TRUE\nFALSE;TRUE;TRUE;FALSE\n\x1A",
           "\t1\t0\t1\t1\n\t0\t1\t1\t0\t\t",
           "1\u00A00 1 1\n\uFEFF0 1 1 0",
           ",a,b,c,d\n5,1,0,1,1\n7,0,1,1,0",
           "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" 1 0 1 1\n\"2\" 0 1 1 0",
           "1 0 | 1 1\n----+----\n0 1 | 1 0",
           "G =\n\n   1   0   1   1\n   0   1   1   0\n",
           "G = [1 0 ...\n 1 1; ...\n 0 1 1 0];",
           "array([[1., 0., 1.,\n        1.],\n       [0., 1., 1.,\n        0.]],\n      dtype=float32)",
           "G = np.array([[1, 0, 1, 1], [0, 1, 1, 0]], dtype=np.uint8)",
           "{{1, 0, 1, 1}, {0, 1, 1, 0}}",
           "# name: G\n# type: matrix\n# rows: 2\n# columns: 4\n 1 0 1 1\n 0 1 1 0\n",
       }) {
    CAPTURE(text);
    CHECK(from_file(text) == example());
  }
  CHECK(from_file("1 2\n2 1\n1 1") == Matrix(std::vector<Word>{{1, 2}, {2, 1}, {1, 1}}));
}

TEST_CASE("a dense file that could be misread is refused with its line") {
  for (const char* text :
       {"2 4\n1 0 1 1", "1 0 1\n1,,1", "1 0\n1 0.5", "1 0\n1 -1", "#\n1011 0110", "1,0\na,b", "#\n1,0 0,0",
        "#\n1 0; 0 1", "[[1 0]\n[0 1]", "1 0\n0 1]", "#\n[1 0 ... 1]", "[1 0; 1 1]\n[0 1; 1 1]"}) {
    CAPTURE(text);
    CHECK_THAT(refusal([&] { from_file(text); }), mentions("line 2: "));
  }
  for (const char* text : {"# nothing\n", R"(",")", R"("''")"}) {
    CHECK_THAT(refusal([&] { from_file(text); }), mentions("no rows"));
  }
}

TEST_CASE("a table that may hold more or less than its rows is refused with the cause") {
  const std::pair<const char*, const char*> cases[] = {
      {"1,0;0,0\n0,0;1,0", "decimal comma"},
      {"\"1,0\",\"0,0\"", "decimal comma"},
      {"0,1,2\n1,0,1", "numbers the columns"},
      {"a,b,c\n1,0,\n0,1,", "names 3 columns"},
      {"2024\n1 0 1 1", "if that is a title"},
      {"2 2\n1 0\n0 1", "gives the size"},
      {"1,1,0\n2,0,1\n3,1,1", "index"},
      {"id,a,b\n5,1,0\n7,0,1", "index"},
      {"V1 V2\n1 1 0\n2 0 1", "index"},
      {"[[1 0]\n ...\n [0 1]]", "left out"},
      {"[[1 0 ...\n 0 1]]", "left out"},
      {"1 0\n#REF!,1", "spreadsheet's error"},
      {"1.01101E+11", "spreadsheet has rounded"},
      {"100%,0%", "100%"},
      {"1\t\t1\t1\n0\t1\t1", "entry 2 is empty"},
      {"1\t1\t\n\t1\t1", "empty entry"},
      {"[1 0; 1 1]'", "outside the brackets"},
      {"array([[1, 0], [1, 1]]).T", "might change"},
      {"G = fliplr([1 0; 1 1])", "function"},
      {" Columns 1 through 2\n 1 0\n Columns 3 through 4\n 1 1", "blocks of columns"},
      {"%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 1 1 0", "not complex"},
      {"# type: matrix\n1 0\n# type: matrix\n1 1", "second variable"},
  };
  for (const auto& bad : cases) CHECK_THAT(refusal([&] { parse_matrix(bad.first); }), mentions(bad.second));
  CHECK(parse_matrix("[0,1,2\n1,0,1\n2,1,1]") == Matrix(std::vector<Word>{{0, 1, 2}, {1, 0, 1}, {2, 1, 1}}));
}

TEST_CASE("a mistyped first row is never taken for a title") {
  for (const std::string row : {"1 O 1 1", "l011", "OOOO", "O 1 1 O", "x011", "NaN 0 1 1", "row 1 0 1 1", "first: 1011",
                                "1011 first row", "a 0 1 1", "#N/A,0,1,1"}) {
    CAPTURE(row);
    CHECK_THAT(refusal([&] { parse_matrix(row + "\n0 1 1 0"); }), mentions("line 1: "));
  }
}

constexpr const char* kHeader = "4 2\n2 3\n1 1 2 1\n3 2\n";

TEST_CASE("an alist reads the same padded or not, and with or without row lists") {
  for (const char* name : {"matrix.alist", "matrix.txt"}) {
    for (const std::string lists :
         {"1 0\n2 0\n1 2\n1 0\n1 3 4\n2 3 0\n", "1\n2\n2\t1\n1\r\n\r\n# rows\n1 3 4 \n2 3", "1\n2\n1 2\n1\n"}) {
      CHECK(from_file(kHeader + lists, name) == example());
    }
  }
  const Matrix with_empty_column(std::vector<Word>{{1, 0, 1}});
  CHECK(from_file("3 1\n1 2\n1 0 1\n2\n1\n0\n1\n1 3") == with_empty_column);
  CHECK(from_file("3 1\n1 2\n1 0 1\n2\n1\n\n1\n1 3") == with_empty_column);
}

TEST_CASE("an alist that disagrees with itself is refused with its line") {
  const std::pair<const char*, const char*> cases[] = {
      {"0\n1\n0 1\n0\n", "line 5: column 1 has weight 1, but lists 0"},
      {"1\n3\n1 2\n1\n", "line 6: column 2 lists row 3"},
      {"1\n2\n1 1\n1\n", "line 7: column 3 lists row 1 twice"},
      {"1\n2\n1 2\n2\n", "line 4: row 1 has weight 3 here, but 2"},
      {"1\n2\n1 2\n", "line 7: the alist ends here"},
      {"1\n2\n1 2\n1\n1 2 3\n2 3\n", "line 9: row 1 lists column 2"},
      {"1\n2\n1 2\n1\n1 3 4\n", "line 9: the alist ends here"},
      {"1\n2\n1 2\n1\n1 3 4\n2 3\n1\n", "line 11: "},
  };
  for (const auto& bad : cases) {
    CHECK_THAT(refusal([&] { from_file(kHeader + std::string(bad.first)); }), mentions(bad.second));
  }
  CHECK_THAT(refusal([] { from_file("4000000000 4000000000\n1 1\n1\n"); }), mentions("line 1: "));
}

TEST_CASE("a file that is both an alist and a dense matrix needs its extension") {
  const std::string text = "2 2\n1 1\n1 1\n1 1\n1 0\n2 0\n";
  CHECK_THAT(refusal([&] { from_file(text); }), mentions("alist or a matrix"));
  CHECK(from_file(text, "matrix.ALIST") == Matrix::identity(2));
}

}  // namespace
}  // namespace fecsim::experiment
