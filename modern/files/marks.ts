/** The u32 that a file opens with. */
export const STORAGE_MARK = 999;
export const TENSOR_MARK = 888;
/** Followed by a u32 version. */
export const VERSIONED_TENSOR_MARK = 889;

/** In place of a dtype id: a u32 length and the dtype's name follow the device. */
export const NAMED_DTYPE = 0xffffffff;
