// @ts-check
// A request that reports how much of its body has been sent, which fetch cannot do.
/** @import { Request } from './client.js' */

/**
 * Succeeds and fails as fetch does.
 * @param {string} url
 * @param {Request} request
 * @returns {Promise<Response>}
 */
export const upload = (url, { method = 'POST', headers = {}, body, onProgress }) => new Promise((resolve, reject) => {
  const request = new XMLHttpRequest();
  request.open(method, url);
  Object.entries(headers).forEach(([name, value]) => request.setRequestHeader(name, value));
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
  request.onload = () => resolve(new Response(request.responseText, { status: request.status }));
  request.onerror = request.onabort = () => reject(new TypeError('the connection failed'));
  request.send(/** @type {XMLHttpRequestBodyInit} */ (body));
});
