// Calls to the JSON API. A refusal is thrown as an Error with the server's own words and its `status`.

export async function request(method, path, body) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const options = isJson ? { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } } : { body };
  const response = await fetch(`/api${path}`, { method, ...options }).catch(() => {
    throw new Error("The server does not answer. Is “lexglean review” still running?");
  });
  if (response.ok) return response;
  if (response.status === 401 && path !== "/session") location.reload();
  const { detail } = await response.json().catch(() => ({}));
  throw Object.assign(new Error(detail ?? `The server failed (${response.status}).`), { status: response.status });
}

export async function api(method, path, body) {
  const response = await request(method, path, body);
  return response.status === 204 ? null : response.json();
}
