// The views' vector code, in order. Included once for each instruction set, inside a nameless
// namespace, so that the linker cannot mix the copies.
#include "../simd/vector.h"
#include "numbers.h"
#include "channel.h"
#include "shape.h"
#include "texture.h"
#include "motif.h"

constexpr ViewKernels KERNELS = {
    dot, distance, standardise, centre, resize, slopes, envelope, lower_bound, statistics,
    motifs, spectrum,
};
