# The build type Sanitized, for GCC. The checks that are left out are on pointers, whose bad use AddressSanitizer mostly
# finds; they would double the build's time.
set(CMAKE_CXX_FLAGS_SANITIZED "-O1 -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all \
-fno-sanitize=vptr,null,alignment,pointer-overflow,object-size --param=asan-instrumentation-with-call-threshold=0")

# Checks by call are quick to compile, but ten times slower to run on vectors.
set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS --param=asan-instrumentation-with-call-threshold=7000)
# Unrolled and checked, this one would take ten minutes to compile.
set_property(SOURCE codes/simd/binary_field.cpp APPEND PROPERTY COMPILE_OPTIONS -Og)
