#define CATCH_CONFIG_RUNNER
#include "tests/support/catch.hpp"

int main(int argc, char** argv) { return Catch::Session().run(argc, argv); }

#ifdef __linux__
namespace {

// A preloaded AddressSanitizer starts at the first allocation. If that is one of a library's constructor that holds
// glibc's lock on locales, the program hangs later. This comes before every constructor.
void allocate_first() { delete[] new volatile char[1]; }
[[gnu::used, gnu::section(".preinit_array")]] void (*const kAllocateFirst)() = allocate_first;

}  // namespace
#endif
