// instruction sets: baseline avx2 avx512
// DTW's vector code. AVX-512 has only the sweep of many pairs, and leaves the rest to AVX2.
#include "target.h"
#include "interface.h"

namespace lvq {
namespace {
#include "vector.h"
#include "scratch.h"
#include "packing.h"
#include "recurrence.h"
#include "workspace.h"
#include "sweep.h"
#if LVQ_VECTOR_BYTES == 64
#include "wide_walk.h"
#include "wide_sweeper.h"
#else
#include "wavefront.h"
#include "sweeper.h"
#include "scanner.h"
#include "bounds.h"
#endif
}  // namespace

const InstructionSet* LVQ_ENTRY(dtw_kernels)() {
#if LVQ_VECTOR_BYTES == 64
    static const InstructionSet& narrow = *dtw_kernels_1();
    static const InstructionSet kernels = {LVQ_NAME, new_sweeper, narrow.new_scanner, narrow.bounds};
#else
    static constexpr InstructionSet kernels = {LVQ_NAME, new_sweeper, new_scanner, bounds};
#endif
    return &kernels;
}
}  // namespace lvq
