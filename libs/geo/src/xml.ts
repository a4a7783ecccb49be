import { chunksOf, LIMITS, type Findings, type Text } from '@modeshare/files';

interface XmlVisitor {
  open(name: string, attributes: Partial<Record<string, string>>): void;
  /** `content` is the text of an element that holds no others. `parents` start with the outermost. */
  close(name: string, content: string, parents: readonly string[]): void;
}

/** Streams a document's elements. Entities that the file defines for itself are never expanded. */
export async function walkXml(text: Text, format: string, findings: Findings, visitor: XmlVisitor): Promise<void> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const parents: string[] = [];
  let content = '';
  parser.on('opentag', ({ name, attributes }) => {
    if (parents.push(name) > LIMITS.nesting) {
      throw findings.refusal(`its XML is nested over ${LIMITS.nesting} deep.\nCheck that it is the right file.`);
    }
    content = '';
    visitor.open(name, attributes);
  });
  parser.on('text', (part) => (content += part));
  parser.on('cdata', (part) => (content += part));
  parser.on('closetag', ({ name }) => {
    parents.pop();
    visitor.close(name, content.trim(), parents);
  });

  await findings.parsing(format, () => {
    let started = false;
    for (const chunk of chunksOf(text)) {
      parser.write(started ? chunk : chunk.trimStart());
      started = true;
    }
    parser.close();
  });
}
