package grid

import "encoding/xml"

// Attribute returns the value of an element's attribute that has no prefix, or "". Workbooks and test reports are
// both XML.
func Attribute(element xml.StartElement, name string) string {
	for _, candidate := range element.Attr {
		if candidate.Name.Local == name && candidate.Name.Space == "" {
			return candidate.Value
		}
	}
	return ""
}
