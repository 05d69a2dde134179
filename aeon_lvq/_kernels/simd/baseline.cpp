// The sweep for what every processor of the platform has.
#include "interface.h"

#define LVQ_VECTOR_BYTES 16
#include "target.h"

namespace lvq {
namespace {
#include "kernels.h"
}

const InstructionSet* baseline_instructions() { return &INSTRUCTIONS; }
}  // namespace lvq
