// Walking eight paths back at once, through steps that were recorded as masks.
#pragma once

using Longs = long long __attribute__((vector_size(64)));

void walk_masks(const Trace& trace, int count, std::int32_t** heads) {
    const Index* const origins = trace.origins;
    const std::uint32_t* const words = trace.words;
    const Longs zero = {}, one = zero + 1, cells = zero + trace.cells;
    for (int first = 0; first < count; first += 8) {
        const __mmask8 used = (1 << smaller(8, count - first)) - 1;
        const Longs low_bit = Longs{1, 2, 4, 8, 16, 32, 64, 128} << first, high_bit = low_bit << 16;
        Longs head = _mm512_maskz_loadu_epi64(used, heads + first);
        const Longs last = _mm512_mask_i64gather_epi64(zero, used, head, nullptr, 1);
        Longs i = last & 0xffffffff, j = last >> 32;
        Longs origin = _mm512_mask_i64gather_epi64(zero, used, i >> 2, origins, 8);
        while (const __mmask8 open = _mm512_mask_test_epi64_mask(_mm512_test_epi64_mask(i, i), j, j)) {
            // Fetched before the step is known, so that the two gathers overlap.
            const Longs origin_above = _mm512_mask_i64gather_epi64(zero, open, (i - 1) >> 2, origins, 8);
            const Longs row = i & 3, number = origin + ((j + row) << 2) + (3 - row);
            // Only a NaN can lead a path off the record; it must not lead off the memory.
            const __mmask8 inside = _mm512_cmplt_epu64_mask(number, cells);
            const Longs word = _mm512_cvtepu32_epi64(_mm512_mask_i64gather_epi32(_mm256_set1_epi32(-1), inside, number, words, 4));
            const __mmask8 low = _mm512_mask_test_epi64_mask(open, word, low_bit);
            const __mmask8 high = _mm512_mask_test_epi64_mask(open, word, high_bit);
            const __mmask8 up = _kor_mask8(low, high), left = _kandn_mask8(_kxor_mask8(low, high), open);
            i = _mm512_mask_sub_epi64(i, up, i, one), j = _mm512_mask_sub_epi64(j, left, j, one);
            origin = _mm512_mask_mov_epi64(origin, up, origin_above);
            head = _mm512_mask_sub_epi64(head, open, head, one << 3);
            _mm512_mask_i64scatter_epi64(nullptr, open, head, i | j << 32, 1);
        }
        _mm512_mask_storeu_epi64(heads + first, used, head);
    }
}
