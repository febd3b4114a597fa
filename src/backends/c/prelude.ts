import { range } from '../../base/lists.js';
import type { Vectors } from '../vector/vectors.js';

/**
 * The types and functions that printed kernels use, in the vector extensions of GCC and Clang. It includes no header,
 * since that of the x86 intrinsics takes longer to compile than most kernels.
 */
export function preludeFor({ precision, width, lanes }: Vectors): string {
  const [float, integer, suffix, builtin] =
    precision === 'f32' ? ['float', 'int', 'ps', 'f'] : ['double', 'long long', 'pd', ''];
  const each = (spell: (lane: number) => string): string => range(lanes).map(spell).join(', ');
  return `typedef long long Index;
typedef ${float} Float;
typedef Float Vector __attribute__((vector_size(${width})));
typedef Vector Unaligned __attribute__((aligned(4)));
typedef unsigned ${integer} Lane;
typedef Lane Bits __attribute__((vector_size(${width})));
typedef unsigned Words __attribute__((vector_size(${width})));
typedef int Whole __attribute__((vector_size(${4 * lanes})));
#define INLINE static inline __attribute__((always_inline))
#define SIGN ((Lane)1 << (8 * sizeof(Lane) - 1))

INLINE Vector splat(Float a) { return (Vector){${each(() => 'a')}}; }
INLINE Vector pattern(Lane a) { return (Vector)((Bits){0} + a); }
INLINE Vector first(Lane count) { return (Vector)((Bits){${each(String)}} < count); }
INLINE Vector laneNumbers(void) { return (Vector)(Words){${range(width / 4).join(', ')}}; }
INLINE Vector choose(Vector a, Vector b, Vector mask) {
  return (Vector)(((Bits)a & (Bits)mask) | ((Bits)b & ~(Bits)mask));
}
INLINE Vector toWords(Vector a) {
  Whole b = __builtin_convertvector(a, Whole);
  return (Vector)(Words){${each((lane) => `b[${lane}]`)}};
}
INLINE Vector fromWords(Vector a) {
  Words b = (Words)a;
  return __builtin_convertvector((Whole){${each((lane) => `b[${lane}]`)}}, Vector);
}
INLINE Index least(Index a, Index b) { return a < b ? a : b; }
INLINE Vector maxUnsigned(Vector a, Vector b) { return choose(a, b, (Vector)((Words)a > (Words)b)); }

#ifdef __AVX__
#define UNARY(name, code) INLINE Vector name(Vector a) { Vector r; __asm__(code " %1, %0" : "=v"(r) : "v"(a)); return r; }
#define BINARY(name, code) \\
  INLINE Vector name(Vector a, Vector b) { Vector r; __asm__(code " %2, %1, %0" : "=v"(r) : "v"(a), "v"(b)); return r; }
BINARY(minimum, "vmin${suffix}")
BINARY(maximum, "vmax${suffix}")
UNARY(root, "vsqrt${suffix}")
#ifdef __AVX512VL__
UNARY(roundDown, "vrndscale${suffix} $9,")
#else
UNARY(roundDown, "vround${suffix} $9,")
#endif
#else
INLINE Vector minimum(Vector a, Vector b) { return choose(a, b, (Vector)(a < b)); }
INLINE Vector maximum(Vector a, Vector b) { return choose(a, b, (Vector)(a > b)); }
INLINE Vector roundDown(Vector a) { return (Vector){${each((lane) => `__builtin_floor${builtin}(a[${lane}])`)}}; }
#ifdef __aarch64__
INLINE Vector root(Vector a) {
  Vector r;
  __asm__("fsqrt %0.${precision === 'f32' ? '4s, %1.4s' : '2d, %1.2d'}" : "=w"(r) : "w"(a));
  return r;
}
#else
INLINE Vector root(Vector a) { return (Vector){${each((lane) => `__builtin_sqrt${builtin}(a[${lane}])`)}}; }
#endif
#endif

INLINE int anyTrue(Vector a) {
#if ${width} == 64
  unsigned short found;
  __asm__("vptestmd %1, %1, %0" : "=k"(found) : "v"(a));
  return found != 0;
#else
  typedef long long Wide __attribute__((vector_size(${width})));
  return (${range(width / 8)
    .map((part) => `((Wide)a)[${part}]`)
    .join(' | ')}) != 0;
#endif
}
`;
}
