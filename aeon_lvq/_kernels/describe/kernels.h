// The views' vector code, in order. Included once for each instruction set, inside a nameless
// namespace, so that the linker cannot mix the copies.
#include "../simd/vector.h"
#include "views.h"

constexpr Describer DESCRIBER = {describe, dot};
