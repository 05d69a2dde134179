// The sweep of many pairs for AVX-512. All other work goes to the AVX2 code.
#include "interface.h"

#if defined(__x86_64__)
#if !defined(__clang__)
// GCC 12 warns of the undefined vectors in its own intrinsics.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#define LVQ_VECTOR_BYTES 64
#include "target.h"

namespace lvq {
namespace {
#include "sweeping.h"
#include "wide_sweeper.h"
}

const InstructionSet* avx512_instructions() {
    static const InstructionSet& narrow = *avx2_instructions();
    static const InstructionSet wide = {LVQ_NAME, new_sweeper, narrow.new_scanner, narrow.bounds};
    return &wide;
}
}  // namespace lvq
#else
const lvq::InstructionSet* lvq::avx512_instructions() { return nullptr; }
#endif
