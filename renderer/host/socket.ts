import type { Api } from '../../service/api.ts';
import { RemoteApi } from './remote-api.ts';

const MESSAGE_TOO_BIG = 1009;
const TOO_LARGE = 'That is too large to send to Ambit. Try a smaller file.';
const LOST = 'The connection to Ambit was lost. If Ambit has stopped, start it again and open the address it prints.';

/** The API over a WebSocket. If the socket drops, what was waiting fails and the next request opens another. */
export function connectSocket(address: URL): Api {
  let socket: WebSocket | undefined;
  const unsent: string[] = [];

  const api = new RemoteApi((text) => {
    socket ??= open();
    if (socket.readyState === WebSocket.OPEN) socket.send(text);
    else unsent.push(text);
  });

  function open(): WebSocket {
    const opening = new WebSocket(address);
    opening.onopen = () => unsent.splice(0).forEach((text) => opening.send(text));
    opening.onmessage = ({ data }) => api.receive(data);
    opening.onclose = ({ code }) => {
      socket = undefined;
      unsent.length = 0;
      api.failAll(code === MESSAGE_TOO_BIG ? TOO_LARGE : LOST);
    };
    return opening;
  }

  return api;
}
