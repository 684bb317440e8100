// @ts-check
// Chosen files, which may have changed since.

/**
 * A browser refuses to read a file that has changed on disk, in words that speak of permissions.
 * @param {Blob[]} files
 * @throws If one of them cannot be read.
 */
export async function requireReadable(files) {
  await Promise.all(files.map((file) => file.slice(0, 1).arrayBuffer().catch(() => {
    const name = file instanceof File ? file.name : 'The file';
    throw new Error(`${name} has changed or moved since you chose it. Choose or drop it again.`);
  })));
}
