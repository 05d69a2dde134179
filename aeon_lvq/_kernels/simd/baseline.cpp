// The kernels for what every processor of the platform has.
#include "interface.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#define LVQ_NAME "baseline (SSE2)"
#elif defined(__aarch64__)
#include <arm_neon.h>
#define LVQ_NAME "baseline (NEON)"
#else
#define LVQ_NAME "baseline"
#endif
#define LVQ_VECTOR_BYTES 16

namespace lvq {
namespace {
#include "kernels.h"
}

const InstructionSet* baseline_instructions() { return &INSTRUCTIONS; }
}  // namespace lvq
