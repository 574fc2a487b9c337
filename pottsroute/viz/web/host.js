// Streamlit calls a component again on every change of data or theme. This keeps one figure alive across those calls.

export function host({ parentElement, data, setTriggerValue }, create) {
  if (!parentElement.mounted) {
    const root = parentElement.appendChild(document.createElement("div"));
    const mounted = { root };
    mounted.figure = create(root, (event) => mounted.trigger("event", event));
    parentElement.mounted = mounted;
  }
  const mounted = parentElement.mounted;
  mounted.trigger = setTriggerValue;
  mounted.figure.update(data);
  return () => {
    mounted.figure.destroy?.();
    mounted.root.remove();
    delete parentElement.mounted;
  };
}
